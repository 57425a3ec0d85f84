//! Whether a `par` is worth offering to other threads. Most are not, and cost one load.
//!
//! A task offers its first forks outright, since they are the largest, and earns more such offers by running.
//! Without any it is sated, and offers no more until another thread takes an offer or none is left waiting.

use std::cell::Cell;
use std::ptr;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{self, AtomicBool};
use std::time::Instant;

/// Together they cost less than waking a thread.
const FREE_OFFERS: u32 = 32;

/// So that the free offers take a small part of the time.
const MICROSECONDS_PER_OFFER: u128 = 16;

thread_local! {
    static SATED: AtomicBool = const { AtomicBool::new(false) };
    static CREDIT: Cell<u32> = const { Cell::new(0) };
    static LAST_PAID: Cell<Instant> = Cell::new(Instant::now());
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
    SATED.with(|sated| sated.store(false, Relaxed));
    CREDIT.set(FREE_OFFERS);
    work();
}

fn has_credit() -> bool {
    if CREDIT.get() == 0 {
        let now = Instant::now();
        let earned = (now - LAST_PAID.replace(now)).as_micros() / MICROSECONDS_PER_OFFER;
        CREDIT.set(earned.min(FREE_OFFERS.into()) as u32);
    }
    CREDIT.get() > 0
}

/// Runs `left` while other workers may take `right`.
pub(super) fn offer(left: impl FnOnce() + Send, right: impl FnOnce() + Send) {
    SATED.with(|offerer| {
        CREDIT.set(CREDIT.get().saturating_sub(1));
        offerer.store(!has_credit(), Relaxed);
        rayon_core::join(left, || {
            if SATED.with(|own| ptr::eq(own, offerer)) {
                take_back(offerer);
                right();
            } else {
                offerer.store(false, Relaxed);
                as_task(right);
            }
        });
    });
}

/// Leaves this thread sated only if an older offer still waits. Whoever takes that clears the flag.
fn take_back(sated: &AtomicBool) {
    let is_waiting = || rayon_core::current_thread_has_pending_tasks() == Some(true);
    let stays_sated = is_waiting() && !has_credit() && {
        sated.store(true, Relaxed);
        atomic::fence(SeqCst);
        is_waiting()
    };
    if !stays_sated {
        sated.store(false, Relaxed);
    }
}
