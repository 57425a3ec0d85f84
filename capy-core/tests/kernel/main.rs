//! The kernel on core terms that the translation never produces.
//!
//! A case is written in the notation of `notation`. Each `«bad|good»` in it marks where the ill-typed term
//! differs from its well-typed twin. Every case starts with two cells: `a` with root `A`, and `b` with `B`.

mod calls;
mod classes;
mod control;
mod data;
mod enums;
mod facts;
mod functions;
mod holders;
mod jumps;
mod memory;
mod nodes;
mod notation;
mod objects;
mod separation;
mod sequencing;
mod subcapturing;
mod subtyping;
mod tracked;
mod wellformed;

use capy_core::calculus::Program;
use capy_core::kernel::{self, Fault};

/// A rule, and one of its premises.
type Premise = (&'static str, &'static str);

fn program(text: &str) -> Program {
    notation::read(&format!("let <A, a> = alloc 1; let <B, b> = alloc 1; {text}"))
}

fn fault(text: &str) -> Option<Fault> {
    kernel::check(program(text)).err().map(|(fault, _)| fault)
}

/// The ill-typed term of a case, and its twin.
fn twins(case: &str) -> (String, String) {
    let (mut bad, mut good) = (String::new(), String::new());
    for (at, part) in case.split(['«', '»']).enumerate() {
        let (left, right) = if at % 2 == 0 { (part, part) } else { part.split_once('|').unwrap() };
        bad += left;
        good += right;
    }
    (bad, good)
}

#[track_caller]
fn accepts(text: &str) {
    assert_eq!(fault(text), None, "in {text}");
}

/// The ill-typed term fails exactly this premise, and its twin fails none.
#[track_caller]
fn needs(premise: Premise, case: &str) {
    let (bad, good) = twins(case);
    assert_eq!(fault(&bad).map(|fault| (fault.rule, fault.premise)), Some(premise), "in {bad}");
    accepts(&good);
}

/// The same, with statements that several cases share.
#[track_caller]
fn needs_after(start: &str, premise: Premise, case: &str) {
    needs(premise, &format!("{start} {case}"));
}
