//! `abs`, `tabs`, `cabs` and `consumer`.

use crate::{Premise, needs};

const CHARGED: Premise = ("abs", "the body uses only what a call is charged for");
const RESULT: Premise = ("abs", "the body has the result type");
const EXTERN: Premise = ("extern", "an extern function mentions no capability");
const ACYCLIC: Premise = ("tabs", "no bound is cyclic");
const ACCESS_ONLY: Premise = ("cabs", "the bound is access-only");
const WITNESS: Premise = ("consumer", "the result does not mention a witness");

#[test]
fn the_body_has_the_result_type() {
    needs(RESULT, "fun f(): Int { give «true: Bool|1: Int» }");
    needs(RESULT, "fun f(): Cell^{«B|A, B»} { give a: Cell^{A} }");
    needs(RESULT, "fun f(): «Any|Int» { give 1: Int }");
    needs(RESULT, "fun f(): exists w. Cell^{w} { «give a: Cell^{A}|let <C, c> = alloc 1; give <{C}> c» }");
}

#[test]
fn a_function_captures_what_its_body_uses() {
    needs(CHARGED, "fun f^{«B|A»}() { a := 1 }");
    needs(CHARGED, "fun f^{«|A.rd»}() { read a }");
    needs(CHARGED, "fun f^{A«.rd|»}() { a := 1 }");
    needs(CHARGED, "fun f^{«|consume »A}() { dealloc a }");
    needs(CHARGED, "fun f^{«|consume »A}(): exists w. Cell^{w} { give <{A}> a }");
    needs(CHARGED, "fun f^{A}() { a := 1 } fun g^{«|A»}() { f() }");
    needs(CHARGED, "fun f[c^](x: Cell^{c}) { fun g^{«|c»}() { x := 1 } }");
}

#[test]
fn naming_a_value_uses_nothing() {
    needs(CHARGED, "fun f(): Cell^{A} { «a := 1;|» give a }");
    needs(CHARGED, "fun f() { fun g^{A}() { a := 1 } «g()|» }");
}

#[test]
fn the_body_may_use_its_domain() {
    needs(CHARGED, "fun f(x: Cell^{«B|A»}) { a := 1 }");
    needs(CHARGED, "fun f(x: Ref[Job^{«|consume »A}]) { dealloc a }");
    needs(CHARGED, "fun f(x: fn[c^ <: {A}](y: Cell^{«c|A»})) { a := 1 }");
}

#[test]
fn a_type_argument_cannot_erase_what_the_body_uses() {
    // `make[Int]()` has the type `fn(x: Int)`, and a call of it is charged for nothing.
    needs(CHARGED, "fun make[T](): fn«|^{A}»(x: T^{A}) { fun f«|^{A}»(y: T^{A}) { a := 1 } give f }");
    needs(CHARGED, "fun make[T]() { fun f(y: (T^{A}, Cell^{«B|A»})) { a := 1 } }");
    // A call is charged before its own type arguments are filled in.
    needs(CHARGED, "fun make[«T|U»]() { fun f[«U|T»](y: T^{A}) { a := 1 } }");
    needs(("app", "what it uses is accessible"), "fun f[T](x: T^{A}) { a := 1 } dealloc «a|b»; f[Int](1)");
}

#[test]
fn a_group_is_checked_against_its_declared_types() {
    needs(CHARGED, "fun f^{«|A»}() { g() } and fun g^{A}() { a := 1; f() }");
    needs(("var", "the variable is in scope"), "fun f() { g() } «|and» fun g() {}");
    needs(
        ("dealloc", "what it uses is accessible"),
        "fun f^{consume A}() { «f(); dealloc a|if true { f() } { dealloc a }» }",
    );
}

#[test]
fn an_extern_function_is_pure() {
    needs(EXTERN, "fun f«^{A}|»() extern");
    needs(EXTERN, "fun f[c^](x: Cell^{c}): Cell^{«A|c»} extern");
}

#[test]
fn tabs() {
    needs(("tabs", "the bound is pure"), "fun f[T <: Any«^{A}|»]() {}");
    needs(ACYCLIC, "fun f[T <: «T|List[T]»]() {}");
    needs(ACYCLIC, "fun f[T <: «U|Int», U <: T]() {}");
}

#[test]
fn cabs() {
    needs(ACCESS_ONLY, "fun f[c^ <: {«consume |»A}]() {}");
    needs(ACCESS_ONLY, "fun end^{«consume |»A}() {} fun f[c^ <: {end}]() {}");
}

#[test]
fn a_consumer_does_not_give_its_witness_back() {
    needs(WITNESS, "fun f[«own w|w^»](x: Cell^{w}): Cell^{w} { give x }");
    needs(WITNESS, "fun f(g: fn[own w](x: Cell^{w}): fn(y: Cell^{«w|A»})) {}");
}

#[test]
fn a_lock_ends_with_its_function() {
    needs(
        ("par", "the sides are separate"),
        "fun f[c^, d^]() «|lock[{c}, {d}]» { fun g() lock[{c}, {d}] {} par^{c} {} and^{d} {} }",
    );
}
