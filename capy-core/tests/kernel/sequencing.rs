//! `let`, `unpack`, `pack`, and sequential composition.

use crate::{Premise, needs};

const FOLLOWS: Premise = ("let", "what was consumed is separate from what follows");
const ALIVE: Premise = ("read", "what it uses is accessible");
const ROOTS: Premise = ("unpack", "each witness gets one root");
const PACKED: Premise = ("pack", "the value has the packed type");
const DISJOINT: Premise = ("pack", "the witnesses are disjoint");

#[test]
fn unpack() {
    needs(ROOTS, "let «c|<C, c>» = alloc 1");
    needs(ROOTS, "let <C, «D, |»c> = alloc 1");
}

#[test]
fn pack() {
    needs(("pack", "each variable gets one witness"), "let <C, c> = { give <«|{A}»> a: exists w. Cell^{w} }");
    needs(("pack", "each variable gets one witness"), "{ give <«{A}|»> unit }");
    needs(PACKED, "{ give «true|1»: Int }");
    needs(PACKED, "let <C, c> = { give <{«B|A»}> a: exists w. Cell^{w} }");
    needs(PACKED, "let <C, c> = { give <{A«.rd|»}> a: exists w. Cell^{w} }");
    needs(
        ("pack", "the witnesses are access-only"),
        "let <C, c> = { give <{«consume |»A}> a: exists w. Cell^{w} }",
    );
    needs(
        ("pack", "the witnesses are access-only"),
        "fun f^{«consume |»A}() {} let <C, c> = { give <{f}> unit: exists w. Unit }",
    );
    needs(
        ("pack", "what it uses is accessible"),
        "let <C, c> = { dealloc «a|b»; give <{A}> a: exists w. Cell^{w} }",
    );
    needs(
        ("pack", "what it consumes is consumable"),
        "fun f[«c^|own c»](x: Cell^{c}): exists w. Cell^{w} { give <{c}> x }",
    );
}

#[test]
fn witnesses_are_disjoint() {
    needs(DISJOINT, "let <C, D, p> = { give <{A}, {«A|B»}> unit: exists w, v. Unit }");
    needs(DISJOINT, "let <C, D, p> = { give <{A}, {«a|b»}> unit: exists w, v. Unit }");
    needs(DISJOINT, "let <C, D, E, p> = { give <{A}, {}, {«A, |»B}> unit: exists w, v, u. Unit }");
    // Readers are separate, but not disjoint.
    needs(DISJOINT, "let <C, D, p> = { give <{A.rd}, {«A|B».rd}> unit: exists w, v. Unit }");
    // Nor does a lock make sets disjoint.
    needs(
        DISJOINT,
        "fun f^{consume A, consume B}() lock[{A}, {A}]: exists w, v. Unit { give <{A}, {«A|B»}> unit }",
    );
}

#[test]
fn a_pack_consumes_its_witnesses() {
    needs(ALIVE, "let <C, c> = { give <{A}> a: exists w. Cell^{w} } read «a|c»");
    needs(ALIVE, "let r = ro a; let <C, c> = { give <{A.rd}> r: exists w. ro Cell^{w} } read «a|c»");
}

#[test]
fn a_kill_reaches_as_far_as_its_statement() {
    needs(ALIVE, "{ { dealloc a } } read «a|b»");
    needs(ALIVE, "dealloc a; { fun f^{A, B}() { read «a|b» } }");
    needs(ALIVE, "fun f^{consume A}() { dealloc a } read a; «f();|» read a");
    needs(ALIVE, "{ let x = a: Cell^{A}; fun f^{consume x}() {} «f()|» } read a");
}

#[test]
fn what_is_borrowed_may_be_what_was_consumed() {
    needs(FOLLOWS, "fun f^{consume A}[c^](x: Cell^{c}) «|lock[{c}, {self}]» { dealloc a; read x }");
    needs(
        FOLLOWS,
        "fun f[own w, c^](x: Cell^{w}, y: Cell^{c}) «|lock[{consume w}, {c}]» { dealloc x; 1 + 1; read y }",
    );
    needs(FOLLOWS, "fun f^{consume A}[c^ <: {«A|B»}](x: Cell^{c}) { dealloc a; read x }");
    needs(
        FOLLOWS,
        "fun f^{consume A, consume B}[c^](x: Cell^{c}) lock[{c}, {consume A«|, consume B»}] {
             dealloc a; dealloc b; read x
         }",
    );
    needs(FOLLOWS, "fun f^{consume A}[c^](x: Cell^{c}) «|lock[{c}, {self}]» { { dealloc a } { x := 1 } }");
}

#[test]
fn a_lock_on_accesses_says_nothing_of_a_consume() {
    needs(FOLLOWS, "fun f^{consume A}[c^](x: Cell^{c}) lock[{c}, {«|consume »A}] { dealloc a; read x }");
}

#[test]
fn an_access_may_precede_anything() {
    needs(
        FOLLOWS,
        "fun f^{consume A}[c^](x: Cell^{c}) { «dealloc a; read x|read x; a := 1; x := 1; dealloc a» }",
    );
}

#[test]
fn new_memory_is_not_what_was_borrowed() {
    needs(FOLLOWS, "fun f^{consume A}[c^](x: Cell^{c}) { let <C, y> = alloc 1; dealloc «a|y»; read x }");
    needs(
        FOLLOWS,
        "fun f[c^](x: Cell^{c}) {
             let <C, y> = alloc 1; fun g^{consume C, c}[d^](z: Cell^{d}) { dealloc y; read x; «read z|» }
         }",
    );
}

#[test]
fn a_new_owner_may_be_used() {
    needs(
        FOLLOWS,
        "fun f^{consume A}[c^](x: Cell^{c}) { let <C, y> = { give <{A}> a: exists w. Cell^{w} } read «x|y» }",
    );
}

#[test]
fn a_path_is_followed_to_all_that_it_reaches() {
    needs(
        FOLLOWS,
        "fun f^{consume A, B}[c^, d^](x: Cell^{c}) lock[{c}, {self}] {
             let y = x: Cell^{B, c«, d|»}; fun g^{y}() {} fun h^{g, y}() {} dealloc a; h()
         }",
    );
    needs(
        FOLLOWS,
        "fun f^{consume A}[c^](x: Cell^{c}) «|lock[{x}, {self}]» { fun g^{x}() {} dealloc a; g() }",
    );
}
