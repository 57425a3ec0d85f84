//! Enums, their cases, and `match`.

use crate::{Premise, needs, needs_after};

const MAYBE: &str =
    "enum Maybe[T] { case No(); case Yes(pure item: T) } and fun nothing() {} let m = make Yes[Int](1);";
const FITS: Premise = ("pattern", "the pattern fits the value's type");
const PARTS: Premise = ("pattern", "each part gets one pattern");
const ALIVE: Premise = ("read", "what it uses is accessible");
const CHARGED: Premise = ("abs", "the body uses only what a call is charged for");
const SUB: Premise = ("sub", "the value's type is a subtype");

#[test]
fn an_enum_is_plain_data() {
    const DATA: Premise = ("class", "an enum is data, and mutable only by its `own` fields");
    needs(DATA, "«|mutable» enum E { case K(pure x: Own[Cell]) }");
    needs(DATA, "«mutable |»enum E { case K() }");
    needs(DATA, "trait P {} and enum E «extends P|» { case K() }");
    needs(("class", "only an enum has cases"), "«class|enum» E { case K() }");
}

#[test]
fn a_case_is_made_like_a_call() {
    const DECLARED: Premise = ("case", "the enum is declared and has that case");
    needs_after(MAYBE, DECLARED, "make «missing|No»[Int]()");
    needs(DECLARED, "later enum E { case K() } «|declare E» make K()");
    needs_after(MAYBE, ("app", "the argument has the parameter's type"), "make Yes[Int](«true|1»)");
    needs_after(MAYBE, ("app", "each parameter gets one argument"), "make Yes[Int](«|1»)");
}

#[test]
fn an_enum_is_covariant_only_in_what_it_holds_as_data() {
    needs_after(MAYBE, SUB, "m«:| as» Maybe[Any]");
    needs(
        SUB,
        "enum E[T] { case K(); case F(pure f: «fn(x: T): Unit|List[T]») } let e = make K[Int](); e as E[Any]",
    );
}

#[test]
fn a_pattern_fits_the_type() {
    needs_after(MAYBE, FITS, "match «1|m» { case No() {} }");
    needs_after(MAYBE, FITS, "match m { case «missing|No»() {} }");
    needs_after(MAYBE, FITS, "let boxed = m as Any; match «boxed|m» { case No() {} }");
    needs_after(MAYBE, FITS, "enum E { case K() } match m { case «K|No»() {} }");
    needs_after(MAYBE, FITS, "match m { case Yes(«Nil|1») {} }");
    needs_after(MAYBE, FITS, "match m { case Or(No(), «1|_») {} }");
    needs_after(MAYBE, FITS, "match m { case x @ «1|No()» {} }");
    needs(FITS, "match «true|1» { case 1 {} }");
    needs(FITS, "let xs = List[Int](); match xs { case Cons(«Nil|1», _) {} }");
    needs(FITS, "let xs = List[Int](); match xs { case Cons(_, «1|Nil») {} }");
    needs_after(MAYBE, PARTS, "match m { case Yes(_«, _|») {} }");
    needs(FITS, "let p = (1, 1); match p { case (_«|, _») {} }");
    needs(("pattern", "an alternative binds nothing"), "match 1 { case Or(1, «x|_») {} }");
}

#[test]
fn a_bound_part_keeps_its_captures() {
    needs(ALIVE, "let p = (a, b); dealloc a; match p { case (x, y) { read «x|y» } }");
}

#[test]
fn arms_are_branches() {
    needs(("match", "there is an arm"), "match 1 { «|case _ {}» }");
    needs(("match", "the branches have one type"), "match 1 { case 1 {} case _ { «give 1: Int|» } }");
    needs(ALIVE, "match 1 { case 1 { dealloc a } case _ { read a } } read «a|b»");
    needs(ALIVE, "match 1 { case 1 { read a } case _ { dealloc a } } read «a|b»");
    needs(ALIVE, "label l { match 1 { case 1 { dealloc a; «|exit l unit» } case _ {} } read a }");
    needs(CHARGED, "fun f^{«|A»}() { match 1 { case 1 {} case _ { a := 1 } } }");
}

#[test]
fn a_guard_is_charged_and_consumes_nothing() {
    const HARMLESS: Premise = ("match", "a guard consumes nothing");
    needs(("match", "a guard is a Bool"), "match 1 { case _ if { give «1: Int|true: Bool» } {} }");
    needs(HARMLESS, "match 1 { case _ if { «dealloc|read» a; give true: Bool } {} }");
    needs(
        HARMLESS,
        "label l { match 1 { case _ if { «dealloc|read» a; exit l unit; give true: Bool } {} } }",
    );
    needs(CHARGED, "fun f^{«|A.rd»}() { match 1 { case _ if { read a; give true: Bool } {} } }");
}

#[test]
fn only_data_is_compared() {
    const APPLIES: Premise = ("binary", "the operator applies to the operands");
    needs(APPLIES, "enum E { case K(); case F(pure f: «Job|Int») } let e = make K(); e == e");
    needs_after(MAYBE, APPLIES, "let wider = m: Maybe[Int]^{A}; «a == b|wider == m»");
    needs_after(MAYBE, APPLIES, "let e = make No[«Job|Int»](); e == e");
}

#[test]
fn printing_calls_only_a_pure_reader() {
    const PRINTER: Premise = ("class", "`toString` is pure, reads only `this` and gives a String");
    needs(PRINTER, "class K { toString = show } and fun show«^{A}|»(this: K): String { give text }");
    needs(
        PRINTER,
        "class K { toString = show } and fun show(this: K): «Int { give 1 }|String { give text }»",
    );
    needs(PRINTER, "class K { toString = show } and fun show(this: «Int|K»): String { give text }");
    needs(
        PRINTER,
        "mutable class K { toString = show } and fun show[lent c](this: «K^{c}|ro K^{c.rd}»): String { give text }",
    );
}
