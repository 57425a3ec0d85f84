//! Types: reading written ones, comparing, inferring and converting them.

mod adapt;
mod capture_sets;
pub mod infer;
mod join;
mod mismatch;
pub mod signatures;
pub mod solve;
pub mod subtyping;
pub mod written;
