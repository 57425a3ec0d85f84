//! Recursive enums: an interpreter, and trees that are built and dropped.

use capy_runtime::capy;

capy! {
    enum Expr:
        case Number(value: Int)
        case Input
        case Add(left: Expr, right: Expr)
        case Mix(left: Expr, right: Expr)
        case IfOdd(test: Expr, yes: Expr, no: Expr)

    def grow(depth: Int, seed: Int): Expr =
        if depth == 0 then return (if seed % 2 == 0 then Input else Number(seed % 100))
        seed % 3 match
            case 0 => Add(grow(depth - 1, seed + 1), grow(depth - 1, seed + 5))
            case 1 => Mix(grow(depth - 1, seed + 2), grow(depth - 1, seed + 7))
            case _ => IfOdd(grow(depth - 1, seed + 1), grow(depth - 1, seed + 2), Number(seed))

    def eval(expr: Expr, input: Int): Int = expr match
        case Number(value) => value
        case Input => input
        case Add(left, right) => eval(left, input) + eval(right, input)
        case Mix(left, right) => eval(left, input) ^ eval(right, input)
        case IfOdd(test, yes, no) => if (eval(test, input) & 1) == 1 then eval(yes, input) else eval(no, input)

    pub def capy_interpreter(rounds: Int): Int =
        val program = grow(12, 0)
        var total = 0
        for input <- 0 until rounds do total += eval(program, input)
        total

    pub def capy_trees(rounds: Int): Int =
        var total = 0
        for seed <- 0 until rounds do total += eval(grow(12, seed), seed)
        total
}

enum Expr {
    Number(i64),
    Input,
    Add(Box<Expr>, Box<Expr>),
    Mix(Box<Expr>, Box<Expr>),
    IfOdd(Box<Expr>, Box<Expr>, Box<Expr>),
}

fn grow(depth: i64, seed: i64) -> Expr {
    if depth == 0 {
        return if seed % 2 == 0 { Expr::Input } else { Expr::Number(seed % 100) };
    }
    let child = |step| Box::new(grow(depth - 1, seed + step));
    match seed % 3 {
        0 => Expr::Add(child(1), child(5)),
        1 => Expr::Mix(child(2), child(7)),
        _ => Expr::IfOdd(child(1), child(2), Box::new(Expr::Number(seed))),
    }
}

fn eval(expr: &Expr, input: i64) -> i64 {
    match expr {
        Expr::Number(value) => *value,
        Expr::Input => input,
        Expr::Add(left, right) => eval(left, input) + eval(right, input),
        Expr::Mix(left, right) => eval(left, input) ^ eval(right, input),
        Expr::IfOdd(test, yes, no) => eval(if eval(test, input) & 1 == 1 { yes } else { no }, input),
    }
}

fn rust_interpreter(rounds: i64) -> i64 {
    let program = grow(12, 0);
    (0..rounds).map(|input| eval(&program, input)).sum()
}

workload!(interpreter(2000) { capy: capy_interpreter, boxes: rust_interpreter });

fn rust_trees(rounds: i64) -> i64 {
    (0..rounds).map(|seed| eval(&grow(12, seed), seed)).sum()
}

workload!(enum_trees(100) { capy: capy_trees, boxes: rust_trees });
