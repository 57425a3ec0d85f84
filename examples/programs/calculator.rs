//! A tokenizer, a parser and an evaluator. Bad input reaches Rust as an `Err`, and the tree as a Rust enum.

capy_runtime::capy! {
    pub enum Expr:
        case Number(value: Double)
        case Negate(operand: Expr)
        case Binary(operator: Char, left: Expr, right: Expr)

    pub enum Fault:
        case Unexpected(found: String, column: Int)
        case UnexpectedEnd
        case TooLong
        case DivisionByZero

    enum Token:
        case Digits(value: Double, column: Int)
        case Symbol(character: Char, column: Int)

    def tokenize(text: String): Result[List[Token], Fault] =
        val characters = text.toArray
        val tokens = Buffer[Token]()
        var at = 0
        while at < characters.size do
            val (first, column) = (characters(at), at + 1)
            at += 1
            if first.isWhitespace then continue
            if "+-*/()".contains(first.toString) then
                tokens += Symbol(first, column)
                continue
            if !first.isDigit then return Err(Unexpected(first.toString, column))
            while at < characters.size && (characters(at).isDigit || characters(at) == '.') do at += 1
            val digits = characters.slice(column - 1, at).mkString
            digits.toDoubleOption match
                case Some(value) => tokens += Digits(value, column)
                case None => return Err(Unexpected(digits, column))
        // Parsing and evaluating recurse, so this keeps them within the stack.
        if tokens.size > 200 then Err(TooLong) else Ok(tokens.toList)

    def unexpected(tokens: List[Token]): Fault = tokens match
        case Nil => UnexpectedEnd
        case Digits(value, column) :: _ => Unexpected(value.toString, column)
        case Symbol(character, column) :: _ => Unexpected(character.toString, column)

    def strength(operator: Char): Int = operator match
        case '+' | '-' => 1
        case '*' | '/' => 2
        case _ => 0

    // Each of these gives an expression and the tokens after it.
    def operand(tokens: List[Token]): Result[(Expr, List[Token]), Fault] = tokens match
        case Digits(value, _) :: rest => Ok((Number(value), rest))
        case Symbol('-', _) :: rest => operand(rest).map((inner, after) => (Negate(inner), after))
        case Symbol('(', _) :: rest => expression(rest, 0) match
            case Ok((inner, Symbol(')', _) :: after)) => Ok((inner, after))
            case Ok((_, after)) => Err(unexpected(after))
            case failed => failed
        case _ => Err(unexpected(tokens))

    def expression(tokens: List[Token], above: Int): Result[(Expr, List[Token]), Fault] =
        operand(tokens).flatMap((first, rest) => extend(first, rest, above))

    def extend(left: Expr, tokens: List[Token], above: Int): Result[(Expr, List[Token]), Fault] = tokens match
        case Symbol(operator, _) :: rest if strength(operator) > above =>
            val next = expression(rest, strength(operator))
            next.flatMap((right, after) => extend(Binary(operator, left, right), after, above))
        case _ => Ok((left, tokens))

    pub def parse(text: String): Result[Expr, Fault] = tokenize(text).flatMap(expression(_, 0)) match
        case Ok((whole, Nil)) => Ok(whole)
        case Ok((_, rest)) => Err(unexpected(rest))
        case Err(fault) => Err(fault)

    def combine(operator: Char, a: Double, b: Double): Result[Double, Fault] = operator match
        case '+' => Ok(a + b)
        case '-' => Ok(a - b)
        case '*' => Ok(a * b)
        case _ => if b == 0 then Err(DivisionByZero) else Ok(a / b)

    pub def evaluate(expr: Expr): Result[Double, Fault] = expr match
        case Number(value) => Ok(value)
        case Negate(inner) => evaluate(inner).map(value => -value)
        case Binary(operator, left, right) =>
            evaluate(left).flatMap(a => evaluate(right).flatMap(b => combine(operator, a, b)))
}

fn main() {
    let mut lines: Vec<String> = std::env::args().skip(1).collect();
    if lines.is_empty() {
        println!("{:?}", parse("-1 + 2"));
        lines = ["1 + 2 * 3", "(8 - 2 - 1) / -2", "1 / (2 - 2)", "2 * (3 + 4", "1.2.3", "2 × 3"]
            .map(String::from)
            .into();
    }
    for line in lines {
        match parse(&line).and_then(evaluate) {
            Ok(value) => println!("{line} = {value}"),
            Err(Fault::Unexpected { found, column }) => {
                println!("{line}: unexpected `{found}` at column {column}")
            }
            Err(Fault::UnexpectedEnd) => println!("{line}: it ends too soon"),
            Err(Fault::TooLong) => println!("{line}: it is too long"),
            Err(Fault::DivisionByZero) => println!("{line}: division by zero"),
        }
    }
}
