//! The `par`s and locks that the running code is inside, on whichever threads they began.

use super::fork::Fork;
use std::cell::Cell;
use std::{iter, ptr};

/// One thing that code can be inside.
#[derive(Clone, Copy)]
pub(crate) enum Enclosure<'a> {
    /// A side of a `par` whose sides may wait.
    Side(&'a Fork),
    /// The closure of a `lock`, with the address of its mutex.
    Lock(usize),
}

struct Link<'a> {
    enclosure: Enclosure<'a>,
    outer: Scope,
}

/// A list of enclosures, innermost first. Each link lives in the frame that entered it.
#[derive(Clone, Copy)]
pub(crate) struct Scope(*const ());

thread_local! {
    static CURRENT: Cell<Scope> = const { Cell::new(Scope(ptr::null())) };
}

struct Restore(Scope);

impl Drop for Restore {
    #[inline]
    fn drop(&mut self) {
        CURRENT.set(self.0);
    }
}

impl Scope {
    #[inline]
    pub(super) fn current() -> Scope {
        CURRENT.get()
    }

    /// Runs `work` in this scope, which may be another thread's.
    ///
    /// # Safety
    /// The frame that got this scope from `current` outlives the call.
    #[inline]
    pub(super) unsafe fn resume<T>(self, work: impl FnOnce() -> T) -> T {
        let _outer: Restore = Restore(CURRENT.replace(self));
        work()
    }
}

#[inline]
pub(crate) fn inside<T>(enclosure: Enclosure<'_>, work: impl FnOnce() -> T) -> T {
    let link: Link<'_> = Link { enclosure, outer: Scope::current() };
    // SAFETY: this frame holds the new link, and its callers hold the others.
    unsafe { Scope((&raw const link).cast()).resume(work) }
}

/// Shows `look` the enclosures of the running code, innermost first.
pub(crate) fn with_enclosures<T>(
    look: impl for<'a> FnOnce(&mut dyn Iterator<Item = Enclosure<'a>>) -> T,
) -> T {
    // SAFETY: a scope is current only while its links live, and no reference leaves `look`.
    let first = |scope: Scope| unsafe { scope.0.cast::<Link<'_>>().as_ref() };
    look(&mut iter::successors(first(Scope::current()), |link| first(link.outer)).map(|link| link.enclosure))
}

// Other threads read the links of a scope that they resume.
static_assertions::assert_impl_all!(Fork: Sync);
