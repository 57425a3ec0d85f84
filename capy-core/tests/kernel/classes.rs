//! `class` and `dispatch`.

use crate::{Premise, needs};

const FITS: Premise = ("class", "an implementation is pure and has its slot's type");
const IN_SCOPE: Premise = ("wf", "every capability is in scope");
const ONCE: Premise = ("class", "a class is declared once, in the outermost block");
const STATE: Premise = ("class", "a class with a var or an owned field is mutable");
const FIRST: Premise = ("class", "a slot takes its trait first");
const PARENT: Premise = ("class", "a parent is a trait");
const ONE: Premise = ("class", "each slot has one implementation");
const ARGUMENT: Premise = ("app", "the argument has the parameter's type");

#[test]
fn a_class_is_declared_once_and_outermost() {
    needs(("class", "every class is declared"), "«later|» class C");
    needs(ONCE, "«|later» class C declare C");
    needs(ONCE, "fun f() { «class C }|} class C»");
    // Each round would give the class other methods.
    needs(ONCE, "for i 1 1 { «class C }|} class C»");
}

#[test]
fn a_class_names_nothing_outside_itself() {
    needs(IN_SCOPE, "class C { pure x: Cell«^{A}|» }");
    needs(IN_SCOPE, "class C[T <: Any«^{A}|»]");
    needs(IN_SCOPE, "trait P[T] class C extends P[Cell«^{A}|»]");
    needs(IN_SCOPE, "trait P { slot m[c^](this: P^{c}): Cell^{«A|c»} }");
    needs(("wf", "every type variable is in scope"), "class C[T] class D[U] { pure x: «T|U» }");
}

#[test]
fn fields() {
    needs(("class", "only a class has fields"), "«trait|class» C { pure n: Int }");
    needs(STATE, "«|mutable» class C { var n: Int }");
    needs(STATE, "class C { «owned|borrowed» x: Cell }");
}

#[test]
fn a_slot_takes_its_trait_first() {
    needs(FIRST, "«class|trait» P { slot m(this: P) }");
    needs(FIRST, "trait P { slot m(«|this: P») }");
    needs(FIRST, "trait Q trait P { slot m(this: «Q|P») }");
    needs(FIRST, "trait P[T] { slot m[U, V](this: P[«V|U»]) }");
    needs(FIRST, "trait P[T] { slot m«(this: P[Int])|[U](this: P[U])» }");
}

#[test]
fn parents() {
    needs(PARENT, "«class|trait» P class C extends P");
    needs(PARENT, "trait P mutable class C extends «Cell|P»");
    needs(
        ("class", "what extends a mutable trait is mutable"),
        "mutable trait P «|mutable» class C extends P",
    );
    needs(
        ("class", "what extends a mutable trait is mutable"),
        "mutable trait P «|mutable» trait Q extends P mutable class C extends Q",
    );
    needs(("class", "no trait extends itself"), "trait P «extends Q|» trait Q extends P");
}

#[test]
fn a_class_is_checked_before_any_term_names_it() {
    // Subtyping would climb for ever, and `read` would look for the content type of a `Ref[]`.
    needs(("class", "no trait extends itself"), "trait Q fun f(o: P) { o as Q } trait P extends «P|Q»");
    needs(
        ("wf", "each type parameter gets one argument"),
        "later class C { pure x: ro Ref[«|Int»] } fun f(o: C) { let c = select o.x; read c } declare C",
    );
}

#[test]
fn each_slot_has_one_implementation() {
    needs(
        ONE,
        "trait P { slot m(this: P); slot k(this: P) } fun f(o: C) {} class C extends P { m = f; «|k = f» }",
    );
    needs(ONE, "trait P { slot m(this: P) } fun f(o: C) {} class C extends P { m = f; «m = f|» }");
    needs(ONE, "trait P { slot m(this: P) } trait Q extends P fun f(o: C) {} class C extends Q { «|m = f» }");
}

#[test]
fn an_implementation_has_its_slots_type() {
    needs(
        FITS,
        "trait P { slot m(this: P): Int } class C extends P { m = f } and fun f(o: C): «Bool|Int» extern",
    );
    needs(FITS, "trait P { slot m(this: P) } class C extends P { m = f } and fun f(o: «P|C») {}");
    needs(FITS, "trait P { slot m(this: P) } class C extends P { m = f } and fun f«^{A}|»(o: C) {}");
    needs(
        FITS,
        "trait P[T] { slot m[U](this: P[U]): U } class C[V] extends P[List[V]] { m = f }
         and fun f[W](o: C[W]): «W|List[W]» extern",
    );
    needs(
        FITS,
        "trait P { slot m[c^, d^](this: P^{c}) «|lock[{c}, {d}]» } class C extends P { m = f }
         and fun f[p^, q^](o: C^{p}) lock[{p}, {q}] {}",
    );
}

#[test]
fn an_implementation_writes_only_behind_a_read_write_receiver() {
    needs(
        FITS,
        "mutable trait P { slot m[c^](this: «ro |»P^{c}) } mutable class C extends P { m = f }
         and fun f[d^](o: C^{d}) {}",
    );
    needs(
        FITS,
        "mutable trait P { slot m[c^](this: ro P^{c}) } mutable class C extends P { m = f }
         and fun f[d^](o: «|ro »C^{d}) {}",
    );
    // A reader can be upcast to `P`.
    needs(
        FITS,
        "trait P { slot m[c^](this: P^{c}) } mutable class C extends P { m = f }
         and fun f[d^](o: «|ro »C^{d}) {}",
    );
}

#[test]
fn dispatch() {
    needs(
        ("dispatch", "the slot exists"),
        "trait P { slot m(this: P) } fun f(o: P) { dispatch «missing|m»(o) }",
    );
    needs(ARGUMENT, "trait P { slot m(this: P) } trait Q extends P fun f(o: «Q|P») { dispatch m(o) }");
    needs(
        ARGUMENT,
        "mutable trait P { slot m[c^](this: P^{c}) } fun f(o: «ro |»P^{A}) { dispatch m[{A}](o) }",
    );
    needs(
        ("unlock", "the lock's entries are separate"),
        "trait P { slot m[c^, d^](this: P^{c}) lock[{c}, {d}] }
         fun f^{B}(o: P^{A}) { dispatch m[{A}, {«A|B»}](o) }",
    );
}
