//! The primitives that only panic.

use std::convert::Infallible;

#[inline]
#[track_caller]
pub fn assert(condition: bool) {
    assert!(condition, "assertion failed");
}

/// `???`
#[track_caller]
pub fn unimplemented() -> Infallible {
    panic!("not implemented: `???`")
}

/// Stands in code that is compiled for type arguments at which no run reaches it.
pub fn unreachable<T>() -> T {
    unreachable!("capy: ran code that the types rule out")
}
