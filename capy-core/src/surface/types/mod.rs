//! Comparing, joining and inferring types. A check that fails says why as data.

pub mod bounds;
pub mod callable;
pub mod coverage;
pub mod infer;
pub mod join;
pub mod numbers;
pub mod solve;
pub mod subtyping;
