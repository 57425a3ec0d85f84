//! Subcapturing and kinding.

use crate::{Premise, needs, needs_after};

const SUB: Premise = ("sub", "the value's type is a subtype");
const KIND: Premise = ("unlock", "the lock's read-only entries only read");
const CHARGED: Premise = ("abs", "the body uses only what a call is charged for");
const PAIR: &str = "mutable class Pair { var n: Int; var m: Int }";

#[test]
fn sc_elem_and_sc_union() {
    needs(SUB, "a: Cell^{«|A, »B}");
    needs(SUB, "fun f^{A, B}() {} f: Job^{A«|, B»}");
}

#[test]
fn sc_mode() {
    needs(SUB, "fun f^{A«|.rd»}() {} f: Job^{A.rd}");
    needs(SUB, "fun f^{«consume A|A.rd»}() {} f: Job^{A}");
    needs(SUB, "fun f^{A}() {} f: Job^{consume «B|A»}");
}

#[test]
fn sc_var() {
    needs(SUB, "fun f^{«A|a»}() {} f: Job^{«a|A»}");
    needs(SUB, "fun f^{a}() {} fun g^{f, «b|a»}() {} g: Job^{A}");
    needs(SUB, "let p = (1, a, «b|a»); fun f^{p}() {} f: Job^{A}");
    needs(SUB, "fun f^{«a|1»}() {} f: Job");
}

#[test]
fn sc_cvar() {
    needs(SUB, "fun f[c^ «|<: {A}»](x: Cell^{c}) { x: Cell^{A} }");
    needs(SUB, "fun f[c^ <: {A}](x: Cell^{«A|c»}) { x: Cell^{«c|A»} }");
    needs(SUB, "fun f[c^ <: {A«, B|»}, d^ <: {c}](x: Cell^{d}) { x: Cell^{A} }");
    // A call does not check the bound of a consumer's witness.
    needs(SUB, "fun f[«own c|c^» <: {A}](x: Cell^{c}) { x: Cell^{A} }");
}

#[test]
fn sc_ro_mono() {
    needs(SUB, "fun f^{a«|.rd»}() {} f: Job^{A.rd}");
    needs(SUB, "fun f[c^ <: {A}](x: Job^{c«|.rd»}) { x: Job^{A.rd} }");
    needs(SUB, "fun end^{«consume |»A}() {} fun f^{end.rd}() {} f: Job^{A}");
}

#[test]
fn sc_consume_mono() {
    needs(SUB, "fun f^{consume a}() {} f: Job^{«|consume »A}");
    needs(SUB, "let r = ro a; fun f^{consume r}() {} f: Job^{«|consume »A}");
}

#[test]
fn sc_path() {
    needs_after(PAIR, SUB, "fun f[c^](o: Pair^{c}, g: Job^{«o|o.n»}) { g: Job^{«o.n|o»} }");
    needs_after(PAIR, SUB, "fun f[c^](o: Pair^{c}, g: Job^{o.n}) { g: Job^{o.m«|, o.n»} }");
    needs_after(PAIR, SUB, "fun f[c^](o: Pair^{c}, g: Job^{o.n}) { g: Job^{c«.rd|»} }");
    needs_after(PAIR, SUB, "fun f[c^](o: Pair^{c}, p: Pair^{c}, g: Job^{o.n}) { g: Job^{«p|o».n} }");
}

#[test]
fn a_use_of_a_local_path_counts_outside_its_block() {
    needs(CHARGED, "fun f^{«|A»}() { let x = a: Cell^{A}; fun g^{x}() {} g() }");
    needs(CHARGED, "fun f^{A«.rd|»}() { let x = a: Cell^{A}; fun g^{x}() {} fun h^{x.rd}() {} h(); g() }");
    needs_after(PAIR, CHARGED, "let <C, o> = new Pair(1, 1); fun f^{o.«m|n»}() { assign o.n 1 }");
}

#[test]
fn k_ro_and_k_union() {
    needs(KIND, "fun f() lock[ro {A.rd, B«|.rd»}] {} f()");
    needs(KIND, "fun f() lock[ro {}, ro {a«|.rd»}] {} f()");
    needs(KIND, "fun end^{«consume |»A}() {} fun f() lock[ro {end.rd}] {} f()");
}

#[test]
fn k_sc() {
    needs(KIND, "let r = ro a; fun f() lock[ro {«a|r»}] {} f()");
    needs(KIND, "fun g[c^ <: {A«|.rd»}]() { fun f() lock[ro {c}] {} f() }");
    needs(KIND, "fun g[c^ <: {A.rd}, d^ <: {c«, B|»}]() { fun f() lock[ro {d}] {} f() }");
}

#[test]
fn k_imm() {
    needs(KIND, "fun g[c^, d^]() lock[ro {«d|c»}] { fun f() lock[ro {c}] {} f() }");
    needs(KIND, "fun g[c^]() lock[«{c}, {}|ro {c}»] { fun f() lock[ro {c}] {} f() }");
    needs(KIND, "fun g[c^]() lock[ro {c«.rd|»}] { fun f() lock[ro {c}] {} f() }");
    needs(KIND, "fun g[c^](x: Job^{c}) lock[ro {«x|c»}] { fun f() lock[ro {«c|x»}] {} f() }");
    needs(KIND, "fun g[own w]() lock[ro {w}] { fun f() lock[ro {«consume |»w}] {} f() }");
    needs(("par", "the sides are separate"), "fun g[c^]() «|lock[ro {c}]» { par^{c} {} and^{c} {} }");
}
