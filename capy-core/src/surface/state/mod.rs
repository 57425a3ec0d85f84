//! The parts that hold what the checker knows. Each keeps its state private.

pub mod budget;
pub mod discoveries;
pub mod emitter;
pub mod entity;
pub mod env;
pub mod errors;
pub mod ledger;
pub mod members;
pub mod owners;
pub mod scopes;
pub mod uses;
pub mod vars;
