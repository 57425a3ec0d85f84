//! Whether a `par` is worth offering to other threads. Most are not, and cost one load.
//!
//! A task offers its first forks outright, since they are the largest. After those it offers one at a time:
//! no more until some thread, this one included, has started on the last.

use std::cell::Cell;
use std::ptr;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

/// Together they cost about as much as waking a thread.
const FREE_OFFERS: u32 = 128;

thread_local! {
    static SATED: AtomicBool = const { AtomicBool::new(false) };
    static CREDIT: Cell<u32> = const { Cell::new(0) };
}

#[inline(always)]
pub(super) fn forking_helps() -> bool {
    !SATED.with(|sated| sated.load(Relaxed))
}

/// Runs `work` with every `par` in it in turn.
pub(super) fn without_forks(work: impl FnOnce()) {
    SATED.with(|sated| sated.store(true, Relaxed));
    work();
    SATED.with(|sated| sated.store(false, Relaxed));
}

/// Runs work that came from another thread.
pub(super) fn as_task(work: impl FnOnce()) {
    CREDIT.set(FREE_OFFERS);
    work();
}

/// Runs `left` while other workers may take `right`.
pub(super) fn offer(left: impl FnOnce() + Send, right: impl FnOnce() + Send) {
    SATED.with(|offerer| {
        match CREDIT.get() {
            0 => offerer.store(true, Relaxed),
            credit => CREDIT.set(credit - 1),
        }
        rayon_core::join(left, || {
            offerer.store(false, Relaxed);
            if SATED.with(|own| ptr::eq(own, offerer)) { right() } else { as_task(right) }
        });
    });
}
