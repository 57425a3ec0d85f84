//! What the kernel tells its callers, and what it costs.

use crate::{accepts, fault, program};
use capy_core::calculus::{Type, Var};
use capy_core::kernel::{self, Checked, Fault};
use capy_core::limits::SUBTYPING_STEPS;

fn var(checked: &Checked, name: &str) -> Var {
    let program = checked.program();
    let mut vars = (0..program.supply.peek().0).map(Var);
    vars.find(|var| program.names.get(*var).is_some_and(|known| *known.text == *name)).unwrap()
}

#[test]
fn the_running_example_locks_and_unlocks() {
    let analysis = capy_core::check(
        "
         def together(first: () => Unit, second: () => Unit): Unit = par(first(), second())
         def counter(): () => Unit = { val n = alloc(0); () => n := read(n) + 1 }
         val left = counter()
         val right = counter()
         together(left, right)",
    );
    assert!(analysis.errors().is_empty());
    insta::assert_snapshot!(capy_core::print::core(analysis.program()));
}

#[test]
fn a_root_is_consumed_by_whatever_may_take_it_out_of_its_block() {
    for taking in [
        "dealloc a",
        "freeze a",
        "fun f^{A.rd}() {} spawn[{A.rd}](f)",
        "fun f[own w]() extern f[{a}]()",
        "fun f^{consume A}() { dealloc a }",
        "if true {} { dealloc a }",
        "par^{consume a} {} and {}",
        "let <C, c> = { give <{A}> a: exists w. Cell^{w} }",
        "mutable class C { borrowed x: Cell } let <O, o> = new C(a); dealloc o",
        "give <{A}> a: exists w. Cell^{w}",
    ] {
        let checked = kernel::check(program(&format!("b := 1; {taking}"))).unwrap();
        assert!(checked.is_consumed(var(&checked, "A")), "{taking}");
        assert!(!checked.is_consumed(var(&checked, "B")), "{taking}");
    }
}

#[test]
fn a_variable_keeps_its_type_after_its_block() {
    let checked = kernel::check(program("{ let n = read a }")).unwrap();
    assert_eq!(*checked.type_of(var(&checked, "n")), Type::INT);
}

#[test]
fn the_supply_stays_ahead_of_the_binders_that_the_kernel_makes() {
    let checked = kernel::check(program("fun f[T](): fn(x: T) extern let g = f[Int]()")).unwrap();
    let made = checked.type_of(var(&checked, "g")).as_function().unwrap();
    assert!(made.params[0].var < checked.program().supply.peek());
}

#[test]
fn a_fault_is_at_the_innermost_statement() {
    let line = |text| fault(text).unwrap().span.unwrap().line;
    assert_eq!(line("fun f() {\n if true {\n read 1 } {} }"), 3);
    assert_eq!(line("\n fun f() {\n a := 1 }"), 2);
    assert_eq!(line("\n\n class C { var n: Int }"), 3);
}

#[test]
fn a_comparison_has_a_limit_that_counts_the_steps_under_binders() {
    let wide = format!("({})", "Int, ".repeat(SUBTYPING_STEPS * 3 / 10));
    let compare = |count: usize| {
        let functions = |param: &str| format!("fn({param}: Int): {wide}, ").repeat(count);
        fault(&format!("fun f(g: ({})) {{ g: ({}) }}", functions("x"), functions("y")))
    };
    assert_eq!(compare(1), None);
    let small = |param: &str| format!("fn({param}: Int), ").repeat(100);
    accepts(&format!("fun f(g: ({})) {{ g: ({}) }}", small("x"), small("y")));
    assert_eq!(compare(2).map(|fault| fault.rule), Some(Fault::LIMIT));
}

#[test]
fn bounds_that_make_subtyping_loop_meet_the_limit() {
    let looping = "fun f[T <: fn[X](): fn[N <: fn[Y <: X](): fn[M <: Y]()]()](x: T) { x as fn[Z <: T](): fn[K <: Z]() }";
    assert_eq!(fault(looping).map(|fault| fault.rule), Some(Fault::LIMIT));
}

/// Each bound names the two before it, so the ways from the last to the first double at each step.
#[test]
fn sets_that_meet_again_are_resolved_once() {
    let chain = |link: &dyn Fn(usize, usize, usize) -> String| -> String {
        (2..=80).map(|n| link(n, n - 1, n - 2)).collect()
    };
    let bounds = chain(&|n, x, y| format!("c{n}^ <: {{c{x}, c{y}}}, "));
    accepts(&format!(
        "fun f^{{B}}[c0^ <: {{A.rd}}, c1^ <: {{c0}}, {bounds}](x: Job^{{c80}}) {{
             x: Job^{{A}}; par^{{c80}} {{}} and^{{c80, B}} {{}}
         }}"
    ));
    let jobs = chain(&|n, x, y| format!("fun j{n}^{{j{x}, j{y}}}() {{}}"));
    accepts(&format!(
        "fun f^{{consume A, B}}[c^]() lock[{{c}}, {{self}}] {{
             let <C, y> = {{ give <{{A}}> a: exists w. Cell^{{w}} }}
             fun j0^{{C}}() {{}} fun j1^{{c}}() {{}} {jobs} j80()
         }}"
    ));
}
