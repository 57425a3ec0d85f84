//! Mutable objects and closures: what points at them, and what keeps them alive.

pub mod arena;
pub mod handle;
pub mod instance;
pub mod owner;
pub mod sequence;
pub mod set;
pub mod shared;
pub mod slot;
pub mod task;
mod teardown;
