//! Comparing, joining and inferring types. A check that fails says why as data.

pub mod bounds;
pub mod callable;
pub mod infer;
pub mod join;
pub mod solve;
pub mod subtyping;
