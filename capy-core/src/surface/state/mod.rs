//! What the checker keeps while it works.

mod emit;
pub mod report;
pub mod scope;
pub mod vars;
