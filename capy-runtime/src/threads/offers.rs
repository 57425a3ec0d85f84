//! Sides that another thread may take.
//!
//! An offer lives in the frame of `Offers::share`, which returns only when it has withdrawn the offer or the
//! taker has released it. So a thread waits only for a side that is running, never for a thread to come free.

use super::scope::Scope;
use super::{Side, YIELDS_BEFORE_SLEEP, lock, nap_after};
use std::cell::Cell;
use std::collections::VecDeque;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicUsize};
use std::sync::{Condvar, Mutex};
use std::time::{Duration, Instant};
use std::{mem, process, ptr, thread};

const UNFINISHED: u8 = 0;
const SLEPT_ON: u8 = 1;
const FINISHED: u8 = 2;

/// Not part of an offer, which may be gone as soon as it is finished.
static SLEEPERS: (Mutex<()>, Condvar) = (Mutex::new(()), Condvar::new());

thread_local! {
    /// The innermost taken offer that this thread is running, or null.
    static RUNNING: Cell<*const Offer> = const { Cell::new(ptr::null()) };
}

pub(super) struct Offer {
    side: *mut (dyn FnMut() + Send),
    /// The taken offer whose side made this one, and so outlives it. Null if `depth` is 0.
    parent: *const Offer,
    depth: usize,
    scope: Scope,
    is_taken: AtomicBool,
    progress: AtomicU8,
}

/// Finds other work for a thread that waits for the given offer.
pub(super) type Help<'a> = &'a dyn Fn(&Offer) -> Option<Taken>;

impl Offer {
    pub(super) fn is_taken(&self) -> bool {
        self.is_taken.load(Relaxed)
    }

    /// Whether `whole` cannot finish before this does.
    pub(super) fn is_part_of(&self, whole: &Offer) -> bool {
        // SAFETY: an offer has `depth` ancestors, which outlive it.
        let ancestor = (whole.depth..self.depth).fold(self, |offer, _| unsafe { &*offer.parent });
        ptr::eq(ancestor, whole)
    }

    fn wait(&self, help: Option<Help<'_>>) {
        let (mut yields, mut first_nap) = (0, None);
        while self.progress.load(Acquire) != FINISHED {
            if let Some(work) = help.and_then(|help| help(self)) {
                work.run(|| ());
                (yields, first_nap) = (0, None);
            } else if yields < YIELDS_BEFORE_SLEEP {
                yields += 1;
                thread::yield_now();
            } else {
                let waited: Duration = first_nap.get_or_insert_with(Instant::now).elapsed();
                self.sleep(help.map(|_| nap_after(waited)));
            }
        }
    }

    fn sleep(&self, limit: Option<Duration>) {
        let guard = lock(&SLEEPERS.0);
        if self.progress.fetch_max(SLEPT_ON, AcqRel) != FINISHED {
            match limit {
                Some(limit) => drop(SLEEPERS.1.wait_timeout(guard, limit)),
                None => drop(SLEEPERS.1.wait(guard)),
            }
        }
    }
}

/// The sole right to run an offer's side. The offer lives until `run` releases it.
pub(super) struct Taken(*const Offer);

// SAFETY: the side is `Send`, and the rest of an offer is atomic or never changes.
unsafe impl Send for Taken {}

impl Taken {
    fn offer(&self) -> &Offer {
        // SAFETY: `share` does not return while this exists.
        unsafe { &*self.0 }
    }

    /// Runs the side, and then `before_release` while the offerer still waits.
    pub(super) fn run(self, before_release: impl FnOnce()) {
        let outer: *const Offer = RUNNING.replace(self.0);
        // SAFETY: `share` holds the side's exclusive borrow, and leaves it to this value alone. Its frame is
        // the one that got the scope.
        unsafe { self.offer().scope.resume(|| (*self.offer().side)()) };
        RUNNING.set(outer);
        before_release();
        if self.offer().progress.swap(FINISHED, AcqRel) == SLEPT_ON {
            drop(lock(&SLEEPERS.0));
            SLEEPERS.1.notify_all();
        }
    }
}

/// Offers that nobody has taken yet, oldest first. Aligned so that no two share a cache line.
#[derive(Default)]
#[repr(align(128))]
pub(super) struct Offers {
    queue: Mutex<VecDeque<Taken>>,
    count: AtomicUsize,
}

/// Unwinding out of `share` would free an offer that another thread can reach.
struct AbortOnUnwind;

impl Drop for AbortOnUnwind {
    fn drop(&mut self) {
        process::abort();
    }
}

impl Offers {
    pub(super) fn count(&self) -> usize {
        self.count.load(SeqCst)
    }

    /// Offers `side` while `meanwhile` runs. Gives it back if nobody took it, and else waits for its end.
    pub(super) fn share<'a>(
        &self,
        side: Side<'a>,
        meanwhile: impl FnOnce(&Offer),
        help: Option<Help<'_>>,
    ) -> Option<Side<'a>> {
        let parent: *const Offer = RUNNING.get();
        let offer = Offer {
            // SAFETY: only the lifetime changes, and no use of the pointer outlasts this call.
            side: unsafe { mem::transmute::<Side<'_>, *mut (dyn FnMut() + Send)>(&mut *side) },
            parent,
            // SAFETY: this thread is running that offer, so has not released it.
            depth: unsafe { parent.as_ref() }.map_or(0, |parent| parent.depth + 1),
            scope: Scope::current(),
            is_taken: AtomicBool::new(false),
            progress: AtomicU8::new(UNFINISHED),
        };
        let guard = AbortOnUnwind;
        self.edit(|queue| queue.push_back(Taken(&offer)));
        meanwhile(&offer);
        let is_withdrawn: bool = !offer.is_taken() && self.withdraw(&offer);
        if !is_withdrawn {
            offer.wait(help);
        }
        mem::forget(guard);
        is_withdrawn.then_some(side)
    }

    /// Takes the oldest offer that is `wanted`.
    pub(super) fn take(&self, wanted: impl Fn(&Offer) -> bool) -> Option<Taken> {
        if self.count() == 0 {
            return None;
        }
        self.edit(|queue| {
            let taken: Taken = queue.remove(queue.iter().position(|entry| wanted(entry.offer()))?)?;
            taken.offer().is_taken.store(true, Relaxed);
            Some(taken)
        })
    }

    fn withdraw(&self, offer: &Offer) -> bool {
        self.edit(|queue| queue.remove(queue.iter().rposition(|entry| ptr::eq(entry.0, offer))?)).is_some()
    }

    fn edit<T>(&self, change: impl FnOnce(&mut VecDeque<Taken>) -> T) -> T {
        let mut queue = lock(&self.queue);
        let result: T = change(&mut queue);
        self.count.store(queue.len(), SeqCst);
        result
    }
}
