//! Whether a `par` is worth offering to other threads. Most are not, and cost one load.
//!
//! A task offers its first forks outright, since they are the largest, and earns more such offers by running.
//! Without any it is sated, and offers no more until another thread takes an offer or none is left waiting.
//!
//! A fork that was not offered never can be, so a chain of left sides would run on one thread from where the
//! offers end. A task therefore goes on offering, on debt, until a left side ends or stack runs short.

use super::Side;
use std::cell::Cell;
use std::ptr;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::Instant;

/// Few, since a short loop starts a task each time that a part of it changes threads.
const FREE_OFFERS: i32 = 8;

/// Together they cost less than waking a thread.
const MOST_CREDIT: i32 = 32;

/// What a long chain owes beyond this is forgiven, so that the task soon earns offers again.
const MOST_DEBT: i32 = 32;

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
    static CREDIT: Cell<i32> = const { Cell::new(FREE_OFFERS) };
    static LAST_PAID: Cell<Instant> = Cell::new(Instant::now());
    /// The address of the outermost offer on this thread's stack.
    static FIRST_OFFER: Cell<Option<usize>> = const { Cell::new(None) };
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
    if CREDIT.get() <= 0 {
        let now = Instant::now();
        let earned: u128 = (now - LAST_PAID.get()).as_micros() / MICROSECONDS_PER_OFFER;
        if earned > 0 {
            LAST_PAID.set(now);
            CREDIT.set(CREDIT.get().saturating_add(earned.try_into().unwrap_or(i32::MAX)).min(MOST_CREDIT));
        }
    }
    CREDIT.get() > 0
}

/// Has `join` run `left` while other threads may take `right`.
///
/// Offers on debt may take `spare_stack` bytes of this thread's stack.
pub(super) fn offer(
    left: Side<'_>,
    right: Side<'_>,
    spare_stack: usize,
    join: impl FnOnce(Side<'_>, Side<'_>),
) {
    let outer: Option<usize> = FIRST_OFFER.get();
    let here: usize = (&raw const outer).addr();
    let first: usize = outer.unwrap_or(here);
    FIRST_OFFER.set(Some(first));
    DEMAND.with(|offerer| {
        CREDIT.set((CREDIT.get() - 1).max(-MOST_DEBT));
        offerer.waiting.fetch_add(1, Relaxed);
        offerer.is_sated.store(first.abs_diff(here) >= spare_stack && !has_credit(), Relaxed);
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
    FIRST_OFFER.set(outer);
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
