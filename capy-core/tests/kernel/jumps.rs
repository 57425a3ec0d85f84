//! Labelled blocks, and `exit`.

use crate::{Premise, accepts, needs};

const AROUND: Premise = ("exit", "its block is around it, in this thread and call");
const ALIVE: Premise = ("read", "what it uses is accessible");
const ROUND: Premise = ("for", "a round consumes nothing from outside the loop");
const CHARGED: Premise = ("abs", "the body uses only what a call is charged for");

#[test]
fn an_exit_stays_in_its_block_call_and_thread() {
    needs(AROUND, "label l { «} exit l unit|exit l unit }»");
    needs(AROUND, "label l { fun f() { label m { exit «l|m» unit } } }");
    needs(AROUND, "label l { par { label m { exit «l|m» unit } } and {} }");
    needs(AROUND, "label l { par {} and {} exit «a|l» unit }");
}

#[test]
fn an_exit_packs_at_the_type_of_its_block() {
    const PACKED: Premise = ("pack", "the value has the packed type");
    needs(PACKED, "label l: Int { exit l «true|1»; give 1 }");
    needs(PACKED, "label l: Cell^{A} { exit l «b|a»; give a }");
    let fresh = "let <C, c> = label l: exists w. Cell^{w} { if true { exit l <{A}> a } {} give <{B}> b }";
    needs(ALIVE, &format!("{fresh} read «a|c»"));
    needs(ALIVE, &format!("{fresh} read «b|c»"));
}

#[test]
fn what_a_jump_consumes_is_dead_only_where_it_lands() {
    needs(ALIVE, "label l { if true { dealloc a; «|exit l unit» } {} read a }");
    needs(ALIVE, "label l { if true { dealloc a; exit l unit } {} } read «a|b»");
    needs(ALIVE, "label l { label m { if true { dealloc a; exit «m|l» unit } {} } read a }");
    needs(ALIVE, "label l { label m { dealloc a; exit l unit } } read «a|b»");
    needs(ALIVE, "label l { if true { exit l unit } { dealloc a; exit l unit } } read «a|b»");
}

#[test]
fn a_branch_that_only_may_jump_reaches_its_end() {
    needs(ALIVE, "label l { if true { dealloc a; if true { exit l unit } { «|exit l unit» } } {} read a }");
    needs(ALIVE, "label l { if true { dealloc a; for i 1 1 { exit l unit } «|exit l unit» } {} read a }");
    needs(
        ALIVE,
        "label l { if true { dealloc a; match 1 { case _ if { exit l unit; give true: Bool } { «|exit l unit» } } } {} read a }",
    );
}

#[test]
fn a_round_may_consume_only_on_its_way_out_of_the_loop() {
    needs(ROUND, "label l { for i 1 1 { label m { dealloc a; exit «m|l» unit } } }");
    needs(ROUND, "label l { for i 1 1 { dealloc a; if true { exit l unit } { «|exit l unit» } } }");
    needs(ROUND, "label l { for i 1 1 { label m { for j 1 1 { dealloc a; exit «m|l» unit } } } }");
    needs(ALIVE, "label l { for i 1 1 { dealloc a; exit l unit } } read «a|b»");
    accepts("label l { while { give true: Bool } { dealloc a; exit l unit } read a }");
}

#[test]
fn a_path_that_jumps_is_charged() {
    needs(CHARGED, "fun f^{«|A»}() { label l { if true { a := 1; exit l unit } {} } }");
    needs(CHARGED, "fun f^{«|consume »A}() { label l { if true { dealloc a; exit l unit } {} } }");
}

#[test]
fn for_each() {
    needs(("for", "the subject is a list"), "let xs = List[Int](); each x «1|xs» {}");
    needs(ROUND, "let xs = List[Int](); each x xs { «dealloc|read» a }");
    needs(CHARGED, "let xs = List[Int](); fun f^{«|A»}() { each x xs { a := x } }");
}
