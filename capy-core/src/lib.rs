//! The stages of a `capy!` block, from tokens to a checked core term.

#![forbid(unsafe_code)]

pub mod calculus;
pub mod diagnostic;
pub mod limits;
pub mod machine;
pub mod operator;
pub mod span;
pub mod syntax;
