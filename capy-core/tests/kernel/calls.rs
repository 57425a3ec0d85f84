//! `tapp`, `capp`, `app`, `consumer-app` and `unlock`.

use crate::{Premise, needs};

const ARGUMENT: Premise = ("app", "the argument has the parameter's type");
const SEPARATE: Premise = ("unlock", "the lock's entries are separate");
const READ_ONLY: Premise = ("unlock", "the lock's read-only entries only read");
const BOUND: Premise = ("tapp", "the type argument is within its bound");
const ACCESS_ONLY: Premise = ("capp", "the capture argument is access-only");
const WITHIN: Premise = ("capp", "the capture argument is within its bound");
const ALONE: Premise = ("consumer-app", "the rest of the call leaves them alone");

#[test]
fn app() {
    needs(("app", "the callee is a function"), "fun f() {} «a|f»()");
    needs(("app", "each parameter gets one argument"), "fun f(x: Int) {} f(«|1»)");
    needs(("app", "each parameter gets one argument"), "fun f(x: Int) {} f(1«, 1|»)");
    needs(ARGUMENT, "fun f(x: Int, y: Int) {} f(1, «true|1»)");
    needs(ARGUMENT, "fun f[c^](x: Cell^{c}) {} f[{«B|A»}](a)");
    needs(ARGUMENT, "fun f[c^](x: Cell^{c}) {} f[{A«.rd|»}](a)");
    needs(ARGUMENT, "fun f(x: Any) {} let boxed = 1 as Any; f(«1|boxed»)");
}

#[test]
fn a_call_is_charged_for_its_whole_domain() {
    needs(("app", "what it uses is accessible"), "fun f(x: Cell^{A«, B|»}) {} dealloc b; f(a)");
    needs(("read", "what it uses is accessible"), "fun f(x: Job^{«consume |»A}) {} fun g() {} f(g); read a");
    needs(
        ("app", "what it consumes is consumable"),
        "fun f[«c^|own c»](g: fn(x: Job^{consume c})) { fun h() {} g(h) }",
    );
}

#[test]
fn the_result_has_the_arguments_in_it() {
    needs(
        ("sub", "the value's type is a subtype"),
        "fun f[T, c^](x: T^{c}): T^{c} { give x } let y = f[Cell, {A}](a); y: Cell^{«B|A»}",
    );
}

#[test]
fn tapp() {
    needs(("tapp", "each type parameter gets one argument"), "fun f[T]() {} f[«|Int»]()");
    needs(
        ("tapp", "a tracked type argument has no bound"),
        "fun f[T <: fn() lock[{self}, {}]]() {} f[fn() lock[{«A|self»}, {}]]()",
    );
    needs(BOUND, "fun f[T <: Int]() {} f[«Bool|Int»]()");
    needs(BOUND, "fun f[T, U <: T]() {} f[«Int, Any|Any, Int»]()");
}

#[test]
fn capp() {
    needs(("capp", "each capture parameter gets one argument"), "fun f[c^]() {} f[«|{}»]()");
    needs(ACCESS_ONLY, "fun f[c^]() {} f[{«consume |»A}]()");
    needs(ACCESS_ONLY, "fun end^{«consume |»A}() {} fun f[c^]() {} f[{end}]()");
    needs(WITHIN, "fun f[c^ <: {A}]() {} f[{«B|A»}]()");
    needs(WITHIN, "fun f[c^, d^ <: {c}]() {} f[{A«.rd|»}, {A}]()");
    needs(("capp", "what it uses is accessible"), "fun f[c^]() {} dealloc b; f[{«B|A»}]()");
    needs(
        ("abs", "the body uses only what a call is charged for"),
        "fun f[c^]() {} fun g^{«|A»}() { f[{A}]() }",
    );
}

#[test]
fn unlock() {
    needs(SEPARATE, "fun f[c^, d^]() lock[{c}, {d}] {} f[{A}, {«A|B»}]()");
    needs(SEPARATE, "fun f[c^, d^, e^]() lock[{c}, {d}, {e}] {} f[{A}, {B}, {«A|»}]()");
    needs(SEPARATE, "fun f^{A}[c^]() lock[{c}, {self}] {} f[{«A|B»}]()");
    needs(
        SEPARATE,
        "fun f^{A}[c^]() lock[{c}, {self}] {} let g = f: fn^{A«, B|»}[d^]() lock[{d}, {self}]; g[{B}]()",
    );
    needs(SEPARATE, "fun f(x: Cell^{A, B}) lock[{x}, {A}] {} f(«a|b»)");
    needs(READ_ONLY, "fun f[c^]() lock[ro {c}] {} f[{A«|.rd»}]()");
    needs(READ_ONLY, "fun f^{A«|.rd»}() lock[ro {self}] {} f()");
    needs(("unlock", "what it uses is accessible"), "fun f^{A}() {} dealloc «a|b»; f()");
    needs(("unlock", "what it uses is accessible"), "fun f^{«consume |»A}() {} f(); f()");
    needs(("unlock", "what it consumes is consumable"), "fun f[«c^|own c»](g: Job^{consume c}) { g() }");
}

#[test]
fn consumer_app() {
    needs(("consumer-app", "the witnesses are access-only"), "fun f[own w]() {} f[{«consume |»A}]()");
    needs(("consumer-app", "what it uses is accessible"), "fun f[own w]() {} f[{A}](); f[{«A|B»}]()");
    needs(
        ("consumer-app", "what it consumes is consumable"),
        "fun f[own w]() {} fun g[«c^|own c»]() { f[{c}]() }",
    );
    needs(("consumer-app", "the witnesses are disjoint"), "fun f[own w, own v]() {} f[{A.rd}, {«A|B».rd}]()");
    needs(ALONE, "fun f[own w, c^]() {} f[{A}, {«A|B».rd}]()");
    needs(ALONE, "fun f^{A.rd}[own w]() {} f[{«A|B».rd}]()");
    needs(ALONE, "fun f[own w](x: Cell^{A}) {} f[{«A|B»}](a)");
    needs(
        ALONE,
        "fun f[own w]() {} fun g[c^, own v](h: fn^{c}[own u]()) «|lock[{c}, {consume v}]» { h[{v}]() }",
    );
    needs(("read", "what it uses is accessible"), "fun f[own w]() {} f[{«A|B».rd}](); read a");
}

#[test]
fn a_builtin_is_held_to_its_signature() {
    needs(ARGUMENT, "let <C, c> = Buffer[Int](); push[Int, {C}](c, «true|1»)");
    needs(ARGUMENT, "let <C, c> = «Array|Buffer»[Int](); push[Int, {C}](c, 1)");
    needs(ARGUMENT, "let <C, c> = Buffer[Int](); let r = ro c; push[Int, {C}](«r|c», 1)");
    needs(ARGUMENT, "let <C, c> = Buffer[Int](); let r = ro c; size[Int, {C.rd}](«c|r»)");
    needs(("app", "each parameter gets one argument"), "println[Int](«|1»)");
    needs(
        SEPARATE,
        "let <C, c> = Array[Int](); fun f^{A}[lent l, lent r](x: Array[Int]^{l}, y: Array[Int]^{r}) lock[{l}, {r}, {self}] {} splitAt[Int, {C}, {A«, C|»}](c, 1, f)",
    );
    needs(("read", "what it uses is accessible"), "fun f^{A.rd}() {} spawn[{A.rd}](f); read «a|b»");
}
