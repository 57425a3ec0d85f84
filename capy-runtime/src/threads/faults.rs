//! Panics that only follow from another, and so give way to it.

use std::any::Any;
use std::panic;

type Panic = Box<dyn Any + Send>;

const POISONED: &str = "this mutex is poisoned: an earlier `lock` of it panicked";

/// Unwinds a wait whose `par` has panicked on its other side.
struct Abandoned;

/// Prints nothing, since the panic that caused it has.
pub(super) fn abandon() -> ! {
    panic::resume_unwind(Box::new(Abandoned))
}

#[cold]
#[track_caller]
pub(crate) fn poisoned() -> ! {
    panic::panic_any(POISONED)
}

/// The panic that goes on when both sides have one: the left's, unless it follows from another.
pub(super) fn cause(left: Panic, right: Panic) -> Panic {
    let remoteness = |panic: &Panic| (panic.is::<Abandoned>(), panic.downcast_ref() == Some(&POISONED));
    if remoteness(&right) < remoteness(&left) { right } else { left }
}
