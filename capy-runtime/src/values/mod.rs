//! Immutable values, and the primitives on them.

pub mod comparison;
pub mod faults;
pub mod list;
mod prefix;
mod short;
pub mod show;
pub mod text;
