//! `own` elements and fields, slots, channels and mutexes.

use crate::{Premise, accepts, needs, needs_after};

const COPIES: Premise = ("tapp", "`own T` is given only to what copies no element");
const ALIVE: Premise = ("read", "what it uses is accessible");
const WRITABLE: Premise = ("write", "the subject is read-write");
const SUB: Premise = ("sub", "the value's type is a subtype");
const DISJOINT: Premise = ("pack", "the witnesses are disjoint");
const ROWS: &str = "let <X, xs> = reserve[Own[Cell]](1);";
const FORK: &str =
    "mutable enum E { case K(pure l: Own[Cell], pure r: Own[Cell]) } let <T, t> = make K[{A}, {B}](a, b);";

#[test]
fn own_goes_only_where_nothing_copies_it() {
    needs(COPIES, "fun f[T]() {} f[«Own[Cell]|Cell»]()");
    needs(COPIES, "fun f[T, U]() {} f[«Own[Cell]|Cell», Int]()");
    needs(COPIES, "let <X, xs> = fill[«Own[Cell]](1, a|Int](1, 1»)");
    needs(COPIES, "class C[T] { pure f: fn(): T } fun g(): Cell extern new C[«Own[Cell]|Cell»](g)");
    needs(
        ("case", "the enum is declared and has that case"),
        "enum E[T] { case N(); case K(pure x: «List[T]|T») } let <X, x> = make N[Own[Cell]]()",
    );
}

#[test]
fn storing_consumes() {
    needs_after(ROWS, ALIVE, "push[Own[Cell], {X}, {A}](xs, a); read «a|b»");
    needs_after(FORK, ALIVE, "let <C, c> = alloc 1; read «a|c»");
    needs(ALIVE, "let <S, s> = newSlot[Own[Cell]](); putIn[Own[Cell], {S}, {A}](s, a); read «a|b»");
    needs(ALIVE, "let c = newChannel[Own[Cell]](1); sendOn[Own[Cell], {A}](c, a); read «a|b»");
    needs(ALIVE, "let m = newMutex[Cell, {A}](a); read «a|b»");
    accepts("let c = newChannel[Cell^{A}](1); sendOn[Cell^{A}](c, a); read a");
}

#[test]
fn an_element_is_an_alias_of_its_holder() {
    needs_after(ROWS, ("aliases", "the subject is a holder"), "aliases «a|xs»");
    needs(("aliases", "the subject is a holder"), "let <X, xs> = reserve[«Cell|Own[Cell]»](1); aliases xs");
    needs_after(ROWS, SUB, "let seen = aliases xs; seen: «|ro »Buffer[Cell^{X}]^{X}");
    needs_after(ROWS, SUB, "let seen = aliases xs; seen: ro Buffer[Cell^{«|X»}]^{X}");
    needs_after(ROWS, SUB, "let r = ro xs; let seen = aliases r; seen: ro Buffer[«|ro »Cell^{X.rd}]^{X}");
    needs_after(
        ROWS,
        ALIVE,
        "let seen = aliases xs; let x = element[Cell^{X}, {X.rd}](seen, 1); dealloc «xs|a»; read x",
    );
    needs_after(ROWS, ALIVE, "let x = pop[Own[Cell], {X}](xs); dealloc «xs|a»; read x");
    accepts("let <S, s> = newSlot[Own[Cell]](); let <C, c> = takeOut[Own[Cell], {S}](s); dealloc s; read c");
}

#[test]
fn a_holder_is_invariant_and_never_pure() {
    const MAYBE: &str = "enum M[T] { case No(); case Yes(pure x: T) }";
    needs_after(MAYBE, SUB, "«let <X, x> = make No[Own[Cell]]|let x = make No[Cell]»(); x as M[Any]^{A}");
    needs_after(MAYBE, SUB, "let <X, x> = make No[Own[Cell]](); x: M[Own[Cell]]«|^{X}»");
}

#[test]
fn an_own_field_of_a_case_is_a_path() {
    needs_after(FORK, SUB, "match t { case w @ K(x, y) { x: Cell^{w.«r|l»} } }");
    needs_after(FORK, SUB, "match t { case K(x, y) { x: Cell^{«|T»} } }");
    needs_after(FORK, WRITABLE, "let seen = ro t; match «seen|t» { case K(x, y) { x := 1 } }");
    needs(
        ("pattern", "a reader gives only `own` fields that are mutable objects"),
        "mutable enum E { case K(pure l: Own[«Job|Cell»]) } fun f(e: ro E^{A.rd}) { match e { case K(x) {} } }",
    );
    needs_after(FORK, ("select", "the object is no enum or node"), "«select t.l|»");
}

#[test]
fn the_own_fields_of_one_case_are_packed_apart() {
    let taken_apart = |witnesses: &str, pair: &str, after: &str| -> String {
        format!(
            "match t {{ case w @ K(x, y) {{
               let <P, Q, parts> = {{ let p = ({pair}); give <{witnesses}> p: exists u, v. (Cell^{{u}}, Cell^{{v}}) }}
               {after} }} }}"
        )
    };
    needs_after(FORK, DISJOINT, &taken_apart("{w.l}, {w.«l|r»}", "x, «x|y»", ""));
    needs_after(FORK, DISJOINT, &taken_apart("{w.l}, {w«|.r»}", "x, y", ""));
    needs_after(FORK, ALIVE, &taken_apart("{w.l}, {w.r}", "x, y", "let z = project parts 0; read «x|z»"));
    // A class may have a borrowed field that reaches both.
    needs(
        DISJOINT,
        "mutable class C { owned x: Cell; owned y: Cell } let <O, o> = new C(a, b); let <N, n> = alloc 1;
         let first = select o.x; let second = select o.y; let p = (first, «second|n»);
         let <P, Q, parts> = { give <{o.x}, {«o.y|N»}> p: exists u, v. (Cell^{u}, Cell^{v}) }",
    );
}

#[test]
fn an_owned_var_field_consumes_what_it_is_given() {
    const RACK: &str = "mutable class C { owned var x: Cell } let <O, o> = new C(a);";
    needs(("class", "an owned var is read-write"), "mutable class C { owned «var|» reading x: Cell }");
    needs(
        ("class", "a class with a var or an owned field is mutable"),
        "«|mutable» class C { owned var x: Cell }",
    );
    needs_after(RACK, ALIVE, "let <N, n> = alloc 1; assign o.x n; read «n|b»");
    needs_after(
        RACK,
        ("assign", "what is stored is separate from its holder"),
        "let old = select o.x; assign o.x «old|b»",
    );
    needs_after(RACK, ("assign", "the value has the field's type"), "let r = ro b; assign o.x «r|b»");
    needs_after(
        RACK,
        ("assign", "what it consumes is consumable"),
        "fun f^{o.x}[«c^|own c»](y: Cell^{c}) lock[{«|consume »c}, {self}] { assign o.x y }",
    );
}

#[test]
fn a_lock_lends_what_a_mutex_holds() {
    const MUTEX: &str = "let m = newMutex[Cell, {A}](a);";
    needs_after(
        MUTEX,
        ("app", "the argument has the parameter's type"),
        "fun f[«own|lent» c](x: Cell^{c}) {} locked[Cell, {}](m, f)",
    );
}

#[test]
fn a_thread_may_consume_what_it_was_given() {
    needs(ALIVE, "fun f^{consume A}() { dealloc a } spawn[{A}](f); read «a|b»");
}
