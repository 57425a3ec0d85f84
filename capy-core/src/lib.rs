//! The stages of a `capy!` block, from tokens to a checked core term.

#![forbid(unsafe_code)]

pub mod boundary;
pub mod calculus;
pub mod diagnostic;
pub mod explain;
pub mod kernel;
pub mod limits;
pub mod machine;
pub mod operator;
mod pipeline;
pub mod print;
pub mod span;
pub mod surface;
pub mod syntax;
pub mod translate;

pub use pipeline::{Analysis, Outcome, analyze, check};
