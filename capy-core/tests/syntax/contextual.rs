//! A word is a keyword only where it could not be a name.

use crate::{assert_trees, tree};

/// Whether the `break` at the `@` of `source` is read as a jump.
fn is_jump(source: &str) -> bool {
    tree(&source.replace('@', "break")).contains("BREAK")
}

#[test]
fn a_name_in_scope_is_no_jump() {
    for source in [
        "val break = 1; @",
        "val (a, P(break)) = p; { @ }",
        "var break = 1; def f = @",
        "def f = @; def break = 1",
        "def break: Int = @",
        "extern val break: Int; @",
        "val a = 1; class A { def f = @ }; type T = A; extern def break: Int",
        "def f = @; enum E { case break }",
        "def f(a: A)(break: B) = @",
        "(a, break) => @",
        "for break <- xs if @ do @",
        "for x <- xs; break = 1 do @",
        "x match { case Some(break) if @ => @ }",
        "class A(break: Int) { def f = @ }",
        "class A { def f = @; val break = 1 }",
        "class A extends T { def f = @ }; trait T { def break: Int }",
        "case class A(break: Int) { def f = @ }",
        "val break = 1; s \"${@}\"",
    ] {
        assert!(!is_jump(source), "{source}");
    }
}

#[test]
fn a_name_out_of_scope_leaves_the_jump() {
    for source in [
        "@; val break = 1",
        "val break = @",
        "@; def break = 1",
        "def f = @; f; def break = 1",
        "{ val break = 1 }; @",
        "def f =\n  def break = 1\n@",
        "@\ndef f =\n  def break = 1",
        "def f(break: B) = 1; @",
        "f(break => 1); @",
        "for break <- @ do 1",
        "for break <- xs do 1; @",
        "x match { case break => 1 case _ => @ }",
        "class A(break: Int) { def break = 1 }; @",
        "trait T { def break: Int }; class A { def f = @ }",
        "val f: (break: Int) -> Int = g; @",
        "o.break; s \"${@}\"",
    ] {
        assert!(is_jump(source), "{source}");
    }
}

#[test]
fn return_is_a_keyword_where_its_name_makes_no_sense() {
    let declared = |rest: &str| format!("val return = f; {rest}");
    for (written, read) in [
        ("return (x) + 1; return -1; return", "(return(x) Add 1); (return Subtract 1); return"),
        ("return x; return 1; return !a", "(RETURN x); (RETURN 1); (RETURN (Not a))"),
        ("for i <- return until 3 do a", "(for i <- (return until 3) do a)"),
    ] {
        assert_trees(&[(&declared(written), &declared(read))]);
    }
}

#[test]
fn the_other_words_are_both() {
    let declared = |rest: &str| format!("val (match, case, enum, to, by, yield) = p; {rest}");
    for (written, read) in [
        ("a\nmatch\ncase\nenum\nto\nby\nyield", "a; match; case; enum; to; by; yield"),
        ("{ case(1) }; { case - 1 }; f { case => case }", "case(1); (case Subtract 1); f(((case) => case))"),
        ("match { a }; a.match { case }", "match(a); a.match(case)"),
        ("if (a) match else to", "(if a then match else to)"),
        ("to to to by by", "(to to to by by)"),
        ("for yield <- yield yield yield", "(for yield <- yield yield yield)"),
        ("for x <- xs do a\nyield", "(for x <- xs do a); yield"),
        (
            "match match\n  case (a, b) =>\n    case(a)\n  case -1 if case => case\n  case by => to",
            "(match match {case (a, b) => case(a) case -1 if case => case case by => to})",
        ),
        ("enum E { case A }", "enum E {case A}"),
    ] {
        assert_trees(&[(&declared(written), &declared(read))]);
    }
}
