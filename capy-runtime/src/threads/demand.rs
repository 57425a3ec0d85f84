//! Whether a `par` is worth offering to other threads. Most are not, and cost one load.
//!
//! A task offers its first forks outright, since they are the largest, and earns more such offers by running.
//! Without any it is sated, and offers no more until another thread takes an offer or none is left waiting.

use super::Side;
use std::cell::Cell;
use std::ptr;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::Instant;

/// Together they cost less than waking a thread.
const FREE_OFFERS: u32 = 32;

/// So that the free offers take a small part of the time.
const MICROSECONDS_PER_OFFER: u128 = 16;

/// What the takers of a thread's offers change.
struct Demand {
    is_sated: AtomicBool,
    /// The thread's offers that have not started.
    waiting: AtomicUsize,
}

thread_local! {
    static DEMAND: Demand = const { Demand { is_sated: AtomicBool::new(false), waiting: AtomicUsize::new(0) } };
    static CREDIT: Cell<u32> = const { Cell::new(FREE_OFFERS) };
    static LAST_PAID: Cell<Instant> = Cell::new(Instant::now());
}

#[inline(always)]
pub(super) fn forking_helps() -> bool {
    !DEMAND.with(|own| own.is_sated.load(Relaxed))
}

/// Runs `work` with every `par` in it in turn.
pub(super) fn without_forks(work: impl FnOnce()) {
    DEMAND.with(|own| own.is_sated.store(true, Relaxed));
    work();
    DEMAND.with(|own| own.is_sated.store(false, Relaxed));
}

/// Runs work that came from another thread.
pub(super) fn as_task(work: impl FnOnce()) {
    DEMAND.with(|own| own.is_sated.store(false, Relaxed));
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

/// Has `join` run `left` while other threads may take `right`.
pub(super) fn offer(left: Side<'_>, right: Side<'_>, join: impl FnOnce(Side<'_>, Side<'_>)) {
    DEMAND.with(|offerer| {
        CREDIT.set(CREDIT.get().saturating_sub(1));
        offerer.waiting.fetch_add(1, Relaxed);
        offerer.is_sated.store(!has_credit(), Relaxed);
        join(left, &mut || {
            offerer.waiting.fetch_sub(1, SeqCst);
            if DEMAND.with(|own| ptr::eq(own, offerer)) {
                offerer.take_back();
                right();
            } else {
                offerer.is_sated.store(false, SeqCst);
                as_task(&mut *right);
            }
        });
    });
}

impl Demand {
    /// Leaves this thread sated only if an older offer still waits. Whoever takes that clears the flag.
    fn take_back(&self) {
        let is_waiting = || self.waiting.load(SeqCst) > 0;
        let stays_sated = is_waiting() && !has_credit() && {
            self.is_sated.store(true, SeqCst);
            is_waiting()
        };
        if !stays_sated {
            self.is_sated.store(false, Relaxed);
        }
    }
}
