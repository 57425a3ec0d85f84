//! Reading written types, and bringing values to their expected types.

mod adapt;
pub mod arguments;
mod capture_sets;
mod fit;
pub mod signatures;
pub mod written;
