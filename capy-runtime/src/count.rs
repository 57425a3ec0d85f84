//! An atomic reference count. It has no weak references, so a sole owner never needs a locked instruction.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{self, AtomicUsize};

pub(crate) struct Count(AtomicUsize);

impl Count {
    #[inline]
    pub(crate) fn one() -> Count {
        Count(AtomicUsize::new(1))
    }

    #[inline]
    pub(crate) fn add_share(&self) {
        if self.0.fetch_add(1, Relaxed) > isize::MAX as usize {
            std::process::abort();
        }
    }

    /// Whether it was the last. If so, all that the other owners did has happened before.
    #[inline]
    pub(crate) fn remove_share(&self) -> bool {
        if self.0.load(Acquire) != 1 {
            if self.0.fetch_sub(1, Release) != 1 {
                return false;
            }
            atomic::fence(Acquire);
        }
        true
    }
}
