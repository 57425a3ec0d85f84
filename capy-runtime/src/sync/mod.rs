//! What threads talk through. Each type is a handle that any thread may hold.

pub mod atomic;
pub mod channel;
mod ends;
pub mod mutex;
pub mod primitives;
