//! Type arguments that name capabilities, and the capture parameters of classes.

use crate::{Premise, accepts, needs, needs_after};

const CHARGED: Premise = ("abs", "the body uses only what a call is charged for");
const ARGUMENT: Premise = ("app", "the argument has the parameter's type");
const SUB: Premise = ("sub", "the value's type is a subtype");

#[test]
fn a_tracked_argument_has_no_bound_and_consumes_nothing() {
    needs(("tapp", "a tracked type argument has no bound"), "fun f[T« <: Job|»]() {} f[Job^{A}]()");
    needs(("tapp", "the type argument is access-only"), "fun f[T]() {} f[Job^{«consume |»A}]()");
    needs(("tapp", "the type argument is access-only"), "fun f[T]() {} f[List[Job^{«consume |»A}]]()");
    needs(("collection", "the element type is access-only"), "List[Job^{«consume |»A}]()");
}

#[test]
fn a_call_is_not_charged_for_what_only_a_type_argument_names() {
    needs(CHARGED, "fun f[T](x: «Cell^{A}|T») {} fun g() { f[Cell^{A}](a) }");
    accepts("fun f[T](x: T): T { give x } dealloc a; f[Cell^{A}](a)");
}

#[test]
fn a_function_that_uses_its_boxed_argument_captures_it() {
    const APPLY: &str = "fun apply[T](x: T, f: fn(y: T)) {}";
    needs_after(APPLY, ARGUMENT, "fun set(r: Cell^{A}) «|named {}» {} apply[Cell^{A}](a, set)");
    needs(CHARGED, "fun set^{«|A»}(r: Cell^{A}) named {} { r := 1 }");
    needs(SUB, "fun f(r: Cell^{A}) named {«A|»} {} f: fn(r: Cell^{A}) named {}");
    needs(("wf", "every capability is in scope"), "fun f() named {«Z|A»} {}");
}

#[test]
fn printing_is_charged_for_all_that_the_type_shows() {
    const ALIVE: Premise = ("print", "what it uses is accessible");
    needs(ALIVE, "dealloc «a|b»; println[Cell^{A}](a)");
    needs(ALIVE, "let xs = List[Cell^{A}](a); dealloc «a|b»; println[List[Cell^{A}]](xs)");
    needs(ALIVE, "let p = (1, a); dealloc «a|b»; println[(Int, Cell^{A})](p)");
    needs(CHARGED, "fun f^{«|A.rd»}() { println[Cell^{A}](a) }");
    needs(CHARGED, "class C[c^] fun f^{«A.rd|A»}(o: C[Any^{A}]) named {} { println[C[Any^{A}]](o) }");
    accepts("fun f^{A}() {} dealloc a; println[Job^{A}](f)");
}

#[test]
fn a_class_takes_capture_arguments() {
    const SET: Premise = ("new", "a capture argument is an access-only set");
    const HIDES: Premise = ("class", "no trait or `toString` hides a capture argument or an owner");
    needs(("new", "each parameter gets one argument"), "class C[c^] new C«|[Any^{A}]»");
    needs(SET, "class C[c^] new C[«Job|Any»^{A}]");
    needs(SET, "class C[c^] new C[Any^{«consume |»A}]");
    needs(
        ("new", "the value has the field's type"),
        "class C[c^] { pure job: Job^{c} } fun f^{A}() {} new C[Any^{«B|A»}](f)",
    );
    needs(SUB, "class C[c^] let o = new C[Any^{A}]; o: C[Any^{A«, B|»}]");
    needs(HIDES, "trait P {} and class C«[c^]|» extends P");
    needs(HIDES, "trait P«[c^]|» {}");
    needs(HIDES, "trait P {} and «inner|» class C extends P");
}
