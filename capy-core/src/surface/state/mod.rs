//! What the checker keeps while it works.

pub mod budget;
mod emit;
pub mod report;
pub mod scope;
pub mod vars;
