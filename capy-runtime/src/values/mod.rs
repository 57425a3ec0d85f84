//! Immutable values, and the primitives on them.

pub mod faults;
pub mod list;
mod prefix;
pub mod show;
pub mod text;
