//! The primitives that only panic.

use super::text::Text;
use std::convert::Infallible;

#[cold]
#[track_caller]
pub fn panic(message: &Text) -> Infallible {
    panic!("{}", &**message)
}

/// Ends a `match` that no arm fits.
#[cold]
#[track_caller]
pub fn unmatched() -> ! {
    panic!("no case matches the value")
}

/// Stands in code that is compiled for type arguments at which no run reaches it.
pub fn unreachable<T>() -> T {
    unreachable!("capy: ran code that the types rule out")
}
