//! Branches, loops and `par`.

use crate::{Premise, needs};

const CHARGED: Premise = ("abs", "the body uses only what a call is charged for");
const SEPARATE: Premise = ("par", "the sides are separate");
const ONE_TYPE: Premise = ("if", "the branches have one type");
const ROUND: Premise = ("while", "a round consumes nothing from outside the loop");
const BOUNDS: Premise = ("for", "the bounds are Ints");
const DECLARED: Premise = ("par", "a side uses only what it declares");

#[test]
fn conditional() {
    needs(("if", "the condition is a Bool"), "if «1|true» {} {}");
    needs(ONE_TYPE, "if true { give 1: Int } { give «true: Bool|1: Int» }");
    needs(ONE_TYPE, "if true { give a: Cell^{A«|, B»} } { give b: Cell^{B} }");
    needs(ONE_TYPE, "let boxed = 1 as Any; if true { give boxed: Any } { give «1: Int|boxed: Any» }");
    needs(
        ONE_TYPE,
        "let <C, c> = if true { give <{A}> a: exists w. Cell^{w} } { give «b: Cell^{B}|<{B}> b: exists w. Cell^{w}» }",
    );
}

#[test]
fn either_branch_counts() {
    needs(CHARGED, "fun f^{«|A»}() { if true { a := 1 } {} }");
    needs(CHARGED, "fun f^{«|A»}() { if true {} { a := 1 } }");
    needs(("read", "what it uses is accessible"), "if true { dealloc a } { read a } read «a|b»");
    needs(("read", "what it uses is accessible"), "if true { read a } { dealloc a } read «a|b»");
}

#[test]
fn while_loop() {
    needs(("while", "the condition is a Bool"), "while { give «1: Int|true: Bool» } {}");
    needs(ROUND, "while { give true: Bool } { let <C, c> = alloc 1; dealloc «a|c» }");
    needs(ROUND, "while { «dealloc|read» a; give true: Bool } {}");
    needs(CHARGED, "fun f^{«|A.rd»}() { while { read a; give true: Bool } {} }");
    needs(CHARGED, "fun f^{«|A»}() { while { give true: Bool } { a := 1 } }");
}

#[test]
fn for_loop() {
    needs(BOUNDS, "for i «true|1» 1 {}");
    needs(BOUNDS, "for i 1 «true|1» {}");
    needs(
        ("for", "a round consumes nothing from outside the loop"),
        "for i 1 1 { let <C, c> = alloc i; dealloc «a|c» }",
    );
    needs(CHARGED, "fun f^{«|A»}() { for i 1 1 { a := i } }");
}

#[test]
fn par() {
    needs(SEPARATE, "par^{A} { a := 1 } and^{«A|B»} { «a|b» := 1 }");
    needs(DECLARED, "par^{«|A»} { a := 1 } and {}");
    needs(DECLARED, "par {} and^{A«.rd|»} { a := 1 }");
    needs(DECLARED, "par^{«|consume »A} { dealloc a } and {}");
    needs(("par", "what it uses is accessible"), "dealloc a; par^{«A|B»} {} and {}");
    needs(("par", "what it consumes is consumable"), "fun f[«c^|own c»]() { par^{consume c} {} and {} }");
}

#[test]
fn a_par_uses_what_its_sides_declare() {
    needs(CHARGED, "fun f^{A«|, B»}() { par^{A} {} and^{B} {} }");
    needs(CHARGED, "fun f^{«|A, »B}() { par^{A} {} and^{B} {} }");
    needs(("read", "what it uses is accessible"), "par {} and^{«consume |»A} {} read a");
}

#[test]
fn each_side_has_roots_of_its_own() {
    needs(
        ("sub", "the value's type is a subtype"),
        "let <C, D, p> = par^{consume A} { give <{A}> a: exists w. Cell^{w} }
             and^{consume B} { give <{B}> b: exists w. Cell^{w} }
         p: (Cell^{«D|C»}, Cell^{D})",
    );
    // The left side's witness is called `B` too.
    needs(
        ("sub", "the value's type is a subtype"),
        "let <C, p> = par^{consume A} { give <{A}> a: exists B. Cell^{B} } and { give b: Cell^{B} }
         p: (Cell^{C}, Cell^{«C|B»})",
    );
}
