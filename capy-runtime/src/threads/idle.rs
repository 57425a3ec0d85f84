//! Workers with nothing to run. They search for a while and then sleep.
//!
//! An offer wakes one only if none is searching. In return, a worker that stops searching looks for offers
//! once more. Both steps are sequentially consistent, so one of the two threads sees the other.

use super::lock;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Condvar, Mutex, PoisonError};

#[derive(Default)]
pub(super) struct Idle {
    /// Searching or sleeping.
    free: AtomicUsize,
    searching: AtomicUsize,
    /// Changes only under the lock of `wakeups`.
    sleeping: AtomicUsize,
    wakeups: Mutex<usize>,
    alarm: Condvar,
}

impl Idle {
    pub(super) fn any(&self) -> bool {
        self.free.load(SeqCst) > 0
    }

    pub(super) fn is_only_one_free(&self) -> bool {
        self.free.load(SeqCst) == 1
    }

    pub(super) fn enter(&self) {
        self.searching.fetch_add(1, SeqCst);
        self.free.fetch_add(1, SeqCst);
    }

    pub(super) fn leave(&self, has_offers: impl FnOnce() -> bool) {
        self.free.fetch_sub(1, SeqCst);
        self.searching.fetch_sub(1, SeqCst);
        if has_offers() {
            self.announce_offer();
        }
    }

    pub(super) fn announce_offer(&self) {
        if self.searching.load(SeqCst) == 0 && self.sleeping.load(SeqCst) > 0 {
            let mut wakeups = lock(&self.wakeups);
            if self.sleeping.load(SeqCst) > 0 {
                self.resume_search();
                *wakeups += 1;
                drop(wakeups);
                self.alarm.notify_one();
            }
        }
    }

    pub(super) fn sleep(&self, has_offers: impl FnOnce() -> bool) {
        let wakeups = lock(&self.wakeups);
        self.sleeping.fetch_add(1, SeqCst);
        self.searching.fetch_sub(1, SeqCst);
        if has_offers() {
            self.resume_search();
        } else {
            let woken = self.alarm.wait_while(wakeups, |wakeups| *wakeups == 0);
            *woken.unwrap_or_else(PoisonError::into_inner) -= 1;
        }
    }

    fn resume_search(&self) {
        self.searching.fetch_add(1, SeqCst);
        self.sleeping.fetch_sub(1, SeqCst);
    }
}
