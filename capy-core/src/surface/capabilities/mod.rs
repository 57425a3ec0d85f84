//! The rules about separating and packing capabilities. A rule that fails says why as data.

pub mod call;
pub mod packing;
pub mod separation;
