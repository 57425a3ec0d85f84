//! The rules of separation, each through a `par` that declares the two sets.

use crate::{Premise, needs, needs_after};

const SEPARATE: Premise = ("par", "the sides are separate");
const UNLOCK: Premise = ("unlock", "the lock's entries are separate");
const FORK: &str = "mutable class Leaf { var n: Int; var m: Int }
    mutable class Fork { owned left: Leaf; owned right: Leaf; borrowed lent: Leaf; var k: Int }";

#[test]
fn sep_union_and_sep_symm() {
    needs(SEPARATE, "let <C, c> = alloc 1; par^{A, B} {} and^{C«, B|»} {}");
    needs(SEPARATE, "let <C, c> = alloc 1; par^{C«, A|»} {} and^{A, B} {}");
    needs(SEPARATE, "par^{A} {} and^{«A|»} {}");
}

#[test]
fn sep_ro() {
    needs(SEPARATE, "par^{A«|.rd»} {} and^{A.rd} {}");
    needs(SEPARATE, "par^{A.rd} {} and^{A«|.rd»} {}");
    needs(SEPARATE, "fun f[c^, d^]() { par^{c.rd} {} and^{d«|.rd»} {} }");
    // A consume never passes for a read.
    needs(SEPARATE, "fun f^{«consume |»A}() {} par^{f.rd} {} and^{A.rd} {}");
}

#[test]
fn sep_consumable() {
    needs(SEPARATE, "par^{consume A} {} and^{«A.rd|consume B»} {}");
    needs(SEPARATE, "fun f^{A}[«c^|own c»]() { par^{A} {} and^{c} {} }");
    needs(SEPARATE, "fun f[own c, «d^|own d»]() { par^{c} {} and^{d} {} }");
    needs(SEPARATE, "fun f[«c^|own c», own d]() { par^{c} {} and^{d} {} }");
}

#[test]
fn sep_consumable_needs_both_alive_at_one_time() {
    // `C` is the new owner of `A`, which the bound of `d` still names.
    needs(
        SEPARATE,
        "let <C, c> = { give <{A}> a: exists w. Cell^{w} }
         fun f^{C}[d^ <: {«A|B»}]() { par^{C} {} and^{d} {} }",
    );
    needs(
        SEPARATE,
        "«dealloc a; let <C, c> = alloc 1|let <C, c> = alloc 1; dealloc a»;
         fun f^{C}[d^ <: {A}]() { par^{C} {} and^{d} {} }",
    );
}

#[test]
fn sep_lock() {
    needs(SEPARATE, "fun f[c^, d^]() «|lock[{c}, {d}]» { par^{c} {} and^{d} {} }");
    needs(SEPARATE, "fun f[c^, d^]() lock[«{c, d}, {}|{d}, {c}»] { par^{c} {} and^{d} {} }");
    needs(SEPARATE, "fun f[c^, d^, e^]() lock[{c}, {«e|d»}] { par^{c} {} and^{d} {} }");
    needs(SEPARATE, "fun f[c^, d^]() lock[{c}, {d}] { par^{c} {} and^{«c|d»} {} }");
    needs(SEPARATE, "fun f^{A}[c^]() lock[{c}, {«|self»}] { par^{c} {} and^{A} {} }");
    needs(
        SEPARATE,
        "fun f[c^, d^]() lock[{c}, {«|d»}] { fun g^{c, d}() lock[{d}, {}] { par^{c} {} and^{d} {} } }",
    );
}

#[test]
fn sep_lock_keeps_to_its_modes() {
    needs(SEPARATE, "fun f[c^, d^]() lock[{c«.rd|»}, {d.rd}] { par^{c} {} and^{d.rd} {} }");
    needs(SEPARATE, "fun f[own w, d^]() lock[{«|consume »w}, {d}] { par^{consume w} {} and^{d} {} }");
}

#[test]
fn sep_sc() {
    needs(SEPARATE, "par^{a} {} and^{«A|B»} {}");
    needs(SEPARATE, "let x = a: Cell^{A«, B|»}; par^{x} {} and^{b} {}");
    needs(SEPARATE, "fun f^{B}[c^ <: {A«, B|»}]() { par^{c} {} and^{B} {} }");
    // Only the older of the two resolves.
    needs(SEPARATE, "fun f[c^ <: {A}, d^]() lock[{«B|A»}, {d}] { par^{c} {} and^{d} {} }");
    // A lock on a set says nothing of what is above it.
    needs(SEPARATE, "fun f^{A}[c^ <: {A}, d^]() lock[{«c|A»}, {d}] { par^{A} {} and^{d} {} }");
    // The search meets the pair of `A` and `B`, or of `A` and `A`, twice.
    needs(SEPARATE, "let x = a: Cell^{A}; fun g^{a, x}() {} fun h^{«a|b»}() {} par^{g, x} {} and^{h} {}");
}

#[test]
fn sep_witness() {
    needs(SEPARATE, "fun f^{A}[c^]() { let <C, x> = alloc 1; par^{«A|C»} {} and^{c} {} }");
    needs(SEPARATE, "let <C, x> = alloc 1; par^{C} {} and^{«C|A»} {}");
    // A parameter that comes later may stand for the witness.
    needs(
        SEPARATE,
        "«let <C, x> = alloc 1; fun f^{C}[c^]() {|fun f[c^]() { let <C, x> = alloc 1;» par^{C} {} and^{c} {} }",
    );
}

#[test]
fn sep_witness_follows_what_the_witness_was_made_of() {
    needs(
        UNLOCK,
        "fun f^{consume A}[c^]() «|lock[{c}, {self}]» {
             let <C, x> = { give <{A}> a: exists w. Cell^{w} }
             let <D, y> = { give <{C}> x: exists v. Cell^{v} }
             fun g() lock[{D}, {c}] {} g()
         }",
    );
    // A witness is not separate from the root that it took over.
    needs(
        UNLOCK,
        "fun f() { let <C, x> = alloc 1; let <D, y> = { give <{C}> x: exists w. Cell^{w} }
             fun g() lock[{D}, {«C|A»}] {} g() }",
    );
    // The origin of an outer function's witness says nothing of this function's parameters.
    needs(
        UNLOCK,
        "let <C, x> = alloc 1;
         fun f^{consume C}[c^]() «|lock[{c}, {self}]» {
             let <D, y> = { give <{C}> x: exists w. Cell^{w} } fun g() lock[{D}, {c}] {} g()
         }",
    );
}

#[test]
fn sep_field() {
    needs_after(FORK, SEPARATE, "fun f[c^](o: Fork^{c}) { par^{o.left} {} and^{o.«left|right»} {} }");
    needs_after(FORK, SEPARATE, "fun f[c^](o: Fork^{c}) { par^{o.left} {} and^{o«|.k»} {} }");
    needs_after(FORK, SEPARATE, "fun f[c^](o: Fork^{c}) { par^{o.left«|.m»} {} and^{o.left.n} {} }");
    needs_after(FORK, SEPARATE, "fun f[c^](o: Fork^{c}) { par^{o.«lent|left»} {} and^{o.right} {} }");
    needs_after(FORK, SEPARATE, "fun f[c^](o: Fork^{c}) { par^{o.k} {} and^{o.«lent|left»} {} }");
    needs_after(FORK, SEPARATE, "fun f[c^](o: Fork^{c}) { par^{o.lent.n} {} and^{o.«left|lent».m} {} }");
    // Two names may be two places in one object.
    needs_after(
        FORK,
        SEPARATE,
        "fun f[c^](o: Fork^{c}, p: Fork^{c}) { par^{o.left} {} and^{«p|o».right} {} }",
    );
    needs_after(FORK, SEPARATE, "fun f[c^](o: Fork^{c}) { par^{o.left} {} and^{o.«m|k»} {} }");
    // Consuming a field consumes the whole object.
    needs_after(
        FORK,
        ("unlock", "the lock's entries are separate"),
        "fun f[own w](o: Fork^{w}) { fun g() lock[{«consume |»o.left}, {o.right}] {} g() }",
    );
}
