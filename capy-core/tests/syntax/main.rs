//! The front end, from text or tokens to a tree and its errors.

mod contextual;
mod errors;
mod everyday;
mod grammar;
mod holding;
mod layout;
mod limits;
mod macros;
mod matching;
mod printer;

use capy_core::limits::with_deep_stack;
use capy_core::syntax::{Parsed, parse_str};

fn parsed(source: &str) -> Parsed {
    with_deep_stack(|| parse_str(source))
}

/// The tree of a block that must have no errors.
#[track_caller]
fn tree(source: &str) -> String {
    let parsed = parsed(source);
    assert_eq!(parsed.errors, [], "in:\n{source}");
    printer::program(&parsed)
}

#[track_caller]
fn assert_trees(cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        assert_eq!(tree(source), *expected, "in:\n{source}");
    }
}
