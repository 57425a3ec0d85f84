//! Enums, patterns and `match`.

use crate::assert_trees;

#[test]
fn enums_and_case_classes() {
    assert_trees(&[
        ("enum Colour { case Red, Green }", "enum Colour {case Red; case Green}"),
        (
            "pub enum T[+A, -B, c^] { case Leaf; case Node(a: A, private val b: B), Unit(); private def f = 1 }",
            "<pub> enum T[A, B, c^] {case Leaf; case Node(public a: A, b: B); case Unit(); private def f = 1}",
        ),
        (
            "/// a\nenum E:\n  /// b\n  #[c]\n  case A\n  case B",
            "<# [doc = \" a\"]> enum E {<# [doc = \" b\"] # [c]> case A; case B}",
        ),
        (
            "#[a] pub case class P[+T](x: T, val y: Int) { def f = x }",
            "<# [a]> <pub> case class P[T] {case P(public x: T, public y: Int); def f = x}",
        ),
    ]);
}

#[test]
fn patterns() {
    for (written, read) in [
        ("_ | x | -1 | 1.5 | 'c' | \"s\" | true | ()", "(_ | x | -1 | 1.5 | 'c' | \"s\" | true | ())"),
        (
            "(Nil, (x), Colour.Red, g.leaf, Some(None), Unit())",
            "(#Nil, x, #Colour.Red, #g.leaf, #Some(#None), #Unit())",
        ),
        ("a :: b :: Nil | List(0 | 1)", "((a :: (b :: #Nil)) | #List((0 | 1)))"),
        ("all @ x :: _ | All @ (A | B)", "((all @ (x :: _)) | (All @ (#A | #B)))"),
        ("(Éa, éa, _Under, r#type)", "(#Éa, éa, _Under, type)"),
    ] {
        assert_trees(&[(&format!("{{ case {written} => 1 }}"), &format!("{{case {read} => 1}}"))]);
    }
}

#[test]
fn val_and_for_bind_a_bare_name_whatever_its_first_letter() {
    assert_trees(&[
        ("val N = 1; val (A, (B, _)): T = p", "val N = 1; val (A, (B, _)): T = p"),
        ("val (A, P(B, c)) = p; val x :: Nil = xs", "val (A, #P(#B, c)) = p; val (x :: #Nil) = xs"),
        ("for (K, P(v)) <- m; N = 1 do a", "(for (K, #P(v)) <- m; N = 1 do a)"),
    ]);
}

#[test]
fn matches() {
    assert_trees(&[
        ("x match { case A if ok => a; b; case _ => }", "(x match {case #A if ok => {a; b} case _ => ()})"),
        ("x match case A => a; case B => b; c", "(x match {case #A => a case #B => b}); c"),
        ("y = a + b match { case n => n }", "(y = ((a Add b) match {case n => n}))"),
        ("x match { case a => a } match { case b => b }", "((x match {case a => a}) match {case b => b})"),
        ("x match { case a => a } + 1", "((x match {case a => a}) Add 1)"),
        ("x.match { case a => a }.b", "(x match {case a => a}).b"),
        ("x match { case a if (b) => c => d; e }", "(x match {case a if b => ((c) => {d; e})})"),
        ("if (x) match { case a => a } then b", "(if (x match {case a => a}) then b)"),
        ("xs.map { case (a, b) => a }.sum", "xs.map({case (a, b) => a}).sum"),
        ("f({ case A => a case B => b }, c)", "f({case #A => a case #B => b}, c)"),
    ]);
}
