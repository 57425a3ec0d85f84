//! The rules about capabilities: using, consuming, separating and packing them.

mod call;
mod errors;
pub mod packing;
mod separation;
mod story;
pub mod uses;
