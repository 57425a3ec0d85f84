//! Each form of the language, on one line.

use crate::assert_trees;

#[test]
fn literals_and_names() {
    assert_trees(&[
        ("", ""),
        (";;", ""),
        ("(); true; ???; {}", "(); true; ???; {}"),
        ("0x10; 1_000; 0b11; 1.5; 2e3; -0.5", "16; 1000; 3; 1.5; 2000.0; -0.5"),
        ("-9223372036854775808", "-9223372036854775808"),
        (r##""a\n\u{e9}"; r#"b"\"#"##, r#""a\né"; "b\"\\""#),
        ("1.toString; 1.5.toInt; -1.toDouble; t._1._2", "1.toString; 1.5.toInt; -1.toDouble; t._1._2"),
        (r"18446744073709551615; 'a'; '\''; 'ö'", r"18446744073709551615; 'a'; '\''; 'ö'"),
        ("val r#type = r#val; größe", "val type = val; größe"),
    ]);
}

#[test]
fn rust_keywords_and_soft_keywords_are_names() {
    let words = "fn self mut loop let impl match return move pub extern use Self crate dyn as in \
                 update consume ro until any fresh private override end to enum case break continue own by yield null s";
    for word in words.split(' ') {
        let program =
            "def f(W: Int): Int = W\nvar W = 1\nval W = g(W)\nW\nval x = W + W.W(W)\nfor W <- W until W do W";
        let expected = "def f(W: Int): Int = W; var W = 1; val W = g(W); W; val x = (W Add W.W(W)); (for W <- (W until W) do W)";
        assert_trees(&[(&program.replace('W', word), &expected.replace('W', word))]);
    }
    assert_trees(&[("f { loop => loop }", "f(((loop) => loop))")]);
    assert_trees(&[("def a = loop(1); def loop(n: Int) = n", "def a = loop(1); def loop(n: Int) = n")]);
}

#[test]
fn precedence_is_scalas() {
    assert_trees(&[
        ("a + b * c - d", "(a Add (b Multiply c) Subtract d)"),
        ("a / b % c + d", "((a Divide b Remainder c) Add d)"),
        ("a || b && c == d < e", "(a Or (b And (c Equal (d Less e))))"),
        ("a | b ^ c & d != e", "(a BitOr (b BitXor (c BitAnd (d NotEqual e))))"),
        ("a << 1 + b >> c", "(a ShiftLeft (1 Add b) ShiftRight c)"),
        ("a + 1 :: b :: c == d", "(((a Add 1) :: b :: c) Equal d)"),
        ("a >>> 1 + ~b < c", "(a ShiftRightUnsigned (1 Add (Complement b)) Less c)"),
        ("a ++ b * c ++ d + e++f :: g", "((((a ++ (b Multiply c) ++ d) Add e) ++ f) :: g)"),
        ("-a.b * !c(d)", "((Negate a.b) Multiply (Not c(d)))"),
        (
            "a<-1; a-1; a<=-b; a>=!!b",
            "(a Less -1); (a Subtract 1); (a LessOrEqual (Negate b)); (a GreaterOrEqual (Not (Not b)))",
        ),
    ]);
}

#[test]
fn assignments_are_lowest_and_nest_to_the_right() {
    assert_trees(&[
        ("() => hits := read(hits) + 1", "(() => (hits := (read(hits) Add 1)))"),
        ("slot := () => read(r)", "(slot := (() => read(r)))"),
        ("a:=b:=-1", "(a := (b := -1))"),
        ("par(x = 1, y = 2)", "par((x = 1), (y = 2))"),
        ("def add(i: T): Unit = items = i :: items", "def add(i: T): Unit = (items = (i :: items))"),
        ("a(i) += 1; o.f -= 2; x *= 3", "(a(i) Add= 1); (o.f Subtract= 2); (x Multiply= 3)"),
        ("x /= 2; x ^= 1; x <<= 1", "(x Divide= 2); (x BitXor= 1); (x ShiftLeft= 1)"),
        (
            "x &= 1; x |= 1; x >>= 1; x >>>= 1",
            "(x BitAnd= 1); (x BitOr= 1); (x ShiftRight= 1); (x ShiftRightUnsigned= 1)",
        ),
        ("xs.foreach(x => if t(x) then n += 1)", "xs.foreach(((x) => (if t(x) then (n Add= 1))))"),
    ]);
}

#[test]
fn closures_and_calls() {
    assert_trees(&[
        ("(x: T, consume y: U, _) => x", "((x: T, consume y: U, _) => x)"),
        ("_ => a => 1", "((_) => ((a) => 1))"),
        ("[T, c^] => (x: T) => x", "([T, c^] => ((x: T) => x))"),
        ("f[Int, {a, b.rd}](x, y,)(z)", "f[Int, {a, read b}](x, y)(z)"),
        ("f { x => a; b }.c", "f(((x) => {a; b})).c"),
        ("f(1) { a; b }", "f(1)({a; b})"),
        ("(f: Int => Int); (1, 2,); (1)", "(f: ((_: Int) ->{ANY} Int)); (1, 2); 1"),
        ("new C; new C[T](1).m; (new C)(1)", "new C; new C[T](1).m; {new C}(1)"),
    ]);
}

#[test]
fn control() {
    assert_trees(&[
        ("if a then if b then c else d", "(if a then (if b then c else d))"),
        ("if a then b; else c", "(if a then b else c)"),
        ("if (a) b else if (c) (d, e) else -f", "(if a then b else (if c then (d, e) else (Negate f)))"),
        ("if (a) && (b) then c", "(if (a And b) then c)"),
        ("if (a) if b then c", "(if a then (if b then c))"),
        ("if f { x => x } then c", "(if f(((x) => x)) then c)"),
        ("1 + if a then b else c + 2", "(1 Add (if a then b else (c Add 2)))"),
        ("while (a) { b; c }; while (a) do b", "(while a do {b; c}); (while a do b)"),
        ("for i<-0 until n + 1 do a", "(for i <- (0 until (n Add 1)) do a)"),
        ("for (_ <- -1 until (n)) { a }", "(for _ <- (-1 until n) do a)"),
    ]);
}

#[test]
fn types() {
    let cases = [
        ("Ref[List[Int]]^", "Ref[List[Int]]^{ANY}"),
        ("T^{a, o.f.rd, consume d, fresh, any.rd,}", "T^{a, read o.f, consume d, FRESH, read ANY}"),
        ("ro T^{}", "ro(T^{})"),
        ("A^ -> B^ -> C", "((_: A^{ANY}) ->{} ((_: B^{ANY}) ->{} C))"),
        ("A^=>B", "((_: A^{ANY}) ->{ANY} B)"),
        ("ro A ->{a} B^{b}", "((_: ro(A)) ->{a} B^{b})"),
        (
            "(x: A, consume y: B, consume C) -> ((A, B)) -> ro",
            "((x: A, consume y: B, consume _: C) ->{} ((_: (A, B)) ->{} ro))",
        ),
        ("(() -> A)^{c}", "(() ->{} A)^{c}"),
        ("[T <: S, c^<:{a}, d^ <: ro] => T", "([T <: S, c^ <: {a}, d^ <: ro] ->{ANY} T)"),
    ];
    for (written, read) in cases {
        assert_trees(&[(&format!("val x: {written}= y"), &format!("val x: {read} = y"))]);
    }
}

#[test]
fn definitions() {
    for unchanged in [
        "val (a, (_, b)): T = c; var d: Int = 1; val _ = e",
        "def f[T, c^](a: A, consume b: B)(): R = e; def g = 1",
        "type Pair[A, B] = (A, B)",
    ] {
        assert_trees(&[(unchanged, unchanged)]);
    }
    assert_trees(&[
        ("class A; trait B[T] extends C[T]", "class A() {}; trait B[T](): C[T] {}"),
        (
            "class A(a: T, val b: T, consume val c: T, private var d: T)",
            "class A(a: T, public b: T, consume public c: T, var d: T) {}",
        ),
        (
            "class A { private var n = 0; override update def update(i: Int) = (); consume def consume = 1 }",
            "class A() {private var n = 0; override update def update(i: Int) = (); consume def consume = 1}",
        ),
        ("trait A { def f: T^; def g = 1 }", "trait A() {def f: T^{ANY}; def g = 1}"),
    ]);
}

#[test]
fn the_rust_boundary() {
    assert_trees(&[
        (
            "//! About.\n#![capy(monitor)] #![capy(sequential)] 1",
            "#![capy (monitor)] #![capy (sequential)] 1",
        ),
        ("pub(crate) def f = 1; pub class C", "<pub (crate)> def f = 1; <pub> class C() {}"),
        ("/// a\n#[inline]\npub def f = 1", "<# [doc = \" a\"] # [inline]> <pub> def f = 1"),
        ("class C:\n  /** a */\n  def f = 1", "class C() {<# [doc = \" a \"]> def f = 1}"),
        ("extern val n: Int; extern def f(): T", "extern val n: Int; extern def f(): T"),
        (
            "extern consume val x: T^ = { g::<'a>('c', 1u8) }",
            "extern consume val x: T^{ANY} = <g ::<'a > ('c' , 1u8)>",
        ),
        (
            "extern def f(a: A): B = { a }; extern type T = { u8 }",
            "extern def f(a: A): B = <a>; extern type T = <u8>",
        ),
    ]);
}
