//! Loops that wait by reading an atomic or taking a lock again and again.
//!
//! Nothing tells such a loop from work, so a side that polls for long is taken to wait, at the price of a thread.

use super::spares::Asker;
use super::waiting::{self, PATIENCE, Starter};
use std::cell::Cell;
use std::time::{Duration, Instant};

/// Enough that the clock costs nothing.
const POLLS_PER_LOOK: u32 = 256;

/// Before a side has polled so often, since its loop may sleep in each round.
const POLLS_PER_EARLY_LOOK: u32 = 8;

/// A side that polls for so long starts another.
const TIME_PER_START: Duration = Duration::from_millis(2);

#[derive(Clone, Copy)]
struct Streak {
    began: Instant,
    last_ask: Instant,
    starter: Starter,
}

thread_local! {
    static POLLS: Cell<u32> = const { Cell::new(0) };
    /// Of the running side. Threads outside a `par` have one too, but no side to start.
    static STREAK: Cell<Option<Streak>> = const { Cell::new(None) };
}

/// Runs a side, whose polls are timed apart from those around it.
#[inline]
pub(super) fn afresh<T>(side: impl FnOnce() -> T) -> T {
    let outer: Option<Streak> = STREAK.take();
    let polls: u32 = POLLS.replace(0);
    let result: T = side();
    POLLS.set(polls);
    STREAK.set(outer);
    result
}

/// Notes an operation that may be one round of a wait.
#[inline]
pub(crate) fn poll() {
    let polls: u32 = POLLS.get().wrapping_add(1);
    POLLS.set(polls);
    if polls.is_multiple_of(POLLS_PER_EARLY_LOOK)
        && (polls < POLLS_PER_LOOK || polls.is_multiple_of(POLLS_PER_LOOK))
    {
        look_around();
    }
}

#[cold]
fn look_around() {
    let now: Instant = Instant::now();
    let mut streak: Streak =
        STREAK.get().unwrap_or(Streak { began: now, last_ask: now, starter: Starter::NEW });
    if now - streak.last_ask >= TIME_PER_START {
        streak.last_ask = now;
        if now - streak.began >= PATIENCE {
            waiting::end_if_abandoned();
        }
        streak.starter.start_one(Asker::Polls);
    }
    STREAK.set(Some(streak));
}
