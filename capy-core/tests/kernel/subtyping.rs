//! Subtyping. `x: T` must keep the shape, and `x as T` may change it.

use crate::{Premise, needs, needs_after};

const SUB: Premise = ("sub", "the value's type is a subtype");
const SHAPES: &str = "trait Top[T] mutable trait Middle[U] extends Top[List[U]] trait Other
    mutable class Low extends Middle[Int] let <C, o> = new Low; let r = ro o;";
const MAKE: &str = "fun f(): exists w, v. (Cell^{w}, Cell^{v}) extern";

#[test]
fn refl() {
    needs(SUB, "1: «Bool|Int»");
    needs(SUB, "1 as «Bool|Int»");
    needs(SUB, "fun f[T, U](x: T) { x: «U|T» }");
}

#[test]
fn top() {
    needs(SUB, "1«:| as» Any");
    needs(SUB, "a as Any«|^{A}»");
    needs(SUB, "let p = (1, a); p as Any«|^{A}»");
    needs(SUB, "fun f(x: Any) { x as «Int|Any» }");
    needs(SUB, "fun f(x: Any^{A}) { x: Any^{«B|A, B»} }");
}

#[test]
fn bottom() {
    needs(SUB, "let never = panic(text); never«:| as» Int");
    needs(SUB, "let never = panic(text); «1|never» as Nothing");
}

#[test]
fn tvar() {
    needs(SUB, "fun f[T <: Int](x: T) { x«:| as» Int }");
    needs(SUB, "fun f[T <: «Bool|Int», U <: T](x: U) { x as Int }");
    needs(SUB, "fun f[T <: Int](x: T) { «1|x» as T }");
    needs(SUB, "fun f[T <: Job](x: T^{A}) { x as Job«|^{A}» }");
    needs(SUB, "fun f[T](x: T^{A}) { x: T^{«B|A, B»} }");
    needs(SUB, "fun f[T](x: T^{A}) { x as T^{«B|A, B»} }");
    needs(SUB, "fun f[T, U «|<: T»](x: U) { x as T }");
}

#[test]
fn tuples_and_lists_are_covariant() {
    needs(SUB, "let p = (a, b); p: (Cell^{A, B}, Cell^{«A|B»})");
    needs(SUB, "let p = (a, b); p: (Cell^{«B|A»}, Cell^{B})");
    needs(SUB, "let p = (1, 1); p: (Int, Int«, Int|»)");
    needs(SUB, "let p = (1, 1, 1); p: (Int, Int«|, Int»)");
    needs(SUB, "let p = (1, 1); p«:| as» (Int, Any)");
    needs(SUB, "let l = List[Int](); l«:| as» List[Any]");
    needs(SUB, "let l = List[Int](); l as List[«Bool|Int»]");
}

#[test]
fn objects_are_invariant() {
    needs(SUB, "a as «Array|Ref»[Int]^{A}");
    needs(SUB, "a as Ref[«Any|Int»]^{A}");
    needs(SUB, "let <C, c> = alloc a: Cell^{A}; c: Ref[Cell^{A«, B|»}]^{C}");
    needs(SUB, "let <C, c> = alloc a: Cell^{A, B}; c: Ref[Cell^{A«|, B»}]^{C}");
    needs(SUB, "let <C, c> = alloc a: Cell^{A}; c: Ref[Cell^{A, «b|a»}]^{C}");
}

#[test]
fn the_permission_is_rigid() {
    needs(SUB, "let r = ro a; r as «|ro »Cell^{A}");
    needs(SUB, "a as «ro |»Cell^{A}");
}

#[test]
fn upcast() {
    needs_after(SHAPES, SUB, "o«:| as» Middle[Int]^{C}");
    needs_after(SHAPES, SUB, "o as «Other|Top[List[Int]]»^{C}");
    needs_after(SHAPES, SUB, "o as Top[«Int|List[Int]»]^{C}");
    needs_after(SHAPES, SUB, "o as Middle[Int]«|^{C}»");
    needs_after(SHAPES, SUB, "let m = o as Middle[Int]^{C}; m as «Low|Middle[Int]»^{C}");
    needs_after(SHAPES, SUB, "r as «|ro »Middle[Int]^{C.rd}");
    needs_after(SHAPES, SUB, "r as «ro |»Top[List[Int]]^{C.rd}");
}

#[test]
fn functions_bind_the_same_things() {
    needs(SUB, "fun f(x: Int) {} f: fn(y: Int«, z: Int|»)");
    needs(SUB, "fun f[T]() {} f: fn[«|U»]()");
    needs(SUB, "fun f[c^]() {} f: fn[«|d^»]()");
    needs(SUB, "fun f[own w]() {} f: fn[«v^|own v»]()");
    needs(SUB, "fun f[lent c]() {} f: fn[«own|lent» d]()");
}

#[test]
fn domains_are_invariant() {
    needs(SUB, "fun f(x: Int) {} f: fn(y: «Bool|Int»)");
    needs(SUB, "fun f(x: Any) {} f as fn(y: «Int|Any»)");
    needs(SUB, "fun f(x: Cell^{A}) {} f: fn(y: Cell^{A«, B|»})");
    // The body may use `B`, for which a call would no longer be charged.
    needs(SUB, "fun f(x: Cell^{A, B}) {} f: fn(y: Cell^{A«|, B»})");
    needs(SUB, "fun f[c^, d^](x: Cell^{c}) {} f: fn[p^, q^](y: Cell^{«q|p»})");
}

#[test]
fn results_are_covariant_and_keep_their_shape() {
    needs(SUB, "fun f(): Cell^{A} { give a } f: fn(): Cell^{«|A, »B}");
    needs(SUB, "fun f(): Int { give 1 } f as fn(): «Any|Int»");
    needs(
        SUB,
        "fun f(x: Job^{A}, y: Job^{A}): Job^{x} { fun g() {} give g }
         f: fn(p: Job^{A}, q: Job^{A}): Job^{«q|p»}",
    );
}

#[test]
fn tfun() {
    needs(SUB, "fun f[T <: «Int|Any»]() {} f: fn[U <: «Any|Int»]()");
    needs(SUB, "fun f[T, U](x: T): T { give x } f: fn[V, W](y: V): «W|V»");
}

#[test]
fn cfun() {
    needs(SUB, "fun f[c^ <: {A«|, B»}]() {} f: fn[d^ <: {B}]()");
    needs(SUB, "fun f[c^ «<: {A}|»]() {} f: fn[d^ «|<: {A}»]()");
    needs(SUB, "fun f[c^](x: Cell^{c}): Cell^{c} { give x } f: fn[d^ «|<: {A}»](y: Cell^{d}): Cell^{A}");
}

#[test]
fn boxed_sat() {
    needs(SUB, "fun f[c^, d^]() lock[{c}, {d}] {} f: fn[p^, q^]() lock[{p}, {«|q, »A}]");
    needs(SUB, "fun f[c^]() lock[ro {c}] {} f: fn[p^]() «|lock[ro {p}]»");
    needs(SUB, "fun f[c^, d^]() lock[{c}, {d}] {} f: fn[p^, q^]() lock[ro {p«|, q»}]");
    needs(SUB, "fun f^{A}[c^]() lock[{c}, {self}] {} f: fn^{A}[p^]() lock[{p}, {«B|self»}]");
    needs(SUB, "fun f() lock[{A}, {«A|B»}] {} f: Job");
}

#[test]
fn boxed() {
    needs(
        SUB,
        "fun f[c^](g: fn() lock[{c}, {A}]): fn() lock[{c}, {A}] { give g }
         f: fn[p^](h: fn() lock[{p}, {A}]) «|lock[{p}, {A}]»: Job",
    );
}

#[test]
fn exists() {
    needs_after(MAKE, SUB, "f: fn(): exists p, q. (Cell^{p}, Cell^{«p|p, q»})");
    needs_after(MAKE, SUB, "f: fn(): exists p, q«, r|». (Cell^{p}, Cell^{q})");
    needs_after(MAKE, SUB, "f as fn(): exists p, q. (Cell^{p}, «Any|Cell»^{q})");
    needs(SUB, "fun f(): Cell^{A} { give a } f: fn(): «exists A.|» Cell^{A}");
    // Under the binder a witness is not consumable, so it may be anything.
    needs(
        SUB,
        "fun f(): exists w, v. fn() lock[{w}, {v}] extern f: fn(): exists p, q. fn() «|lock[{q}, {p}]»",
    );
}
