//! What threads talk through. Each type is a handle that any thread may hold.

pub mod atomic;
pub mod channel;
pub mod mutex;
pub mod primitives;
