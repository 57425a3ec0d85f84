//! The stages of a `capy!` block, from tokens to a checked core term.
//!
//! To write blocks, depend on `capy-runtime`. This crate's own API is [`check`] and the errors that it gives.
//! The hidden modules serve `capy-macros`, and change without notice.

#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod boundary;
#[doc(hidden)]
pub mod calculus;
pub mod diagnostic;
#[doc(hidden)]
pub mod explain;
#[doc(hidden)]
pub mod instances;
#[doc(hidden)]
pub mod kernel;
mod library;
#[doc(hidden)]
pub mod limits;
#[doc(hidden)]
pub mod machine;
#[doc(hidden)]
pub mod operator;
#[doc(hidden)]
pub mod options;
mod pipeline;
#[doc(hidden)]
pub mod print;
pub mod span;
#[doc(hidden)]
pub mod surface;
#[doc(hidden)]
pub mod syntax;
#[doc(hidden)]
pub mod translate;

pub use pipeline::{Analysis, check};
#[doc(hidden)]
pub use pipeline::{Outcome, analyze};
