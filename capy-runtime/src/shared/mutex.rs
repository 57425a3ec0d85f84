//! A value that one thread at a time may borrow.

use crate::threads::faults::poisoned;
use crate::threads::polling::poll;
use crate::threads::scope::{self, Enclosure};
use crate::threads::waiting::{Awaited, wait_for};
use crossbeam_utils::Backoff;
use std::sync::{self, Arc, LockResult, MutexGuard, TryLockError};
use std::thread;

/// A block's `Mutex[T]`. Clones share one lock and one value.
pub struct Mutex<T>(Arc<sync::Mutex<T>>);

impl<T> Clone for Mutex<T> {
    fn clone(&self) -> Mutex<T> {
        Mutex(Arc::clone(&self.0))
    }
}

impl<T> Mutex<T> {
    pub fn new(value: T) -> Mutex<T> {
        Mutex(Arc::new(sync::Mutex::new(value)))
    }

    /// Lends the value to `work`.
    ///
    /// # Panics
    /// Inside a `lock` of the same mutex, or after one has panicked.
    #[inline]
    #[track_caller]
    pub fn lock<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        poll();
        let locked: LockResult<MutexGuard<'_, T>> = match self.try_lock() {
            Some(locked) => locked,
            None => self.contend(),
        };
        let Ok(mut value) = locked else { poisoned() };
        scope::inside(Enclosure::Lock(self.address()), || work(&mut value))
    }

    fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    #[inline]
    fn try_lock(&self) -> Option<LockResult<MutexGuard<'_, T>>> {
        match self.0.try_lock() {
            Ok(guard) => Some(Ok(guard)),
            Err(TryLockError::Poisoned(poison)) => Some(Err(poison)),
            Err(TryLockError::WouldBlock) => None,
        }
    }

    #[cold]
    #[track_caller]
    fn contend(&self) -> LockResult<MutexGuard<'_, T>> {
        let backoff: Backoff = Backoff::new();
        while !backoff.is_completed() {
            backoff.snooze();
            if let Some(locked) = self.try_lock() {
                return locked;
            }
        }
        let is_this =
            |enclosure: Enclosure<'_>| matches!(enclosure, Enclosure::Lock(held) if held == self.address());
        if scope::with_enclosures(|mut enclosures| Iterator::any(&mut enclosures, is_this)) {
            panic!("this mutex is locked inside its own `lock`");
        }
        wait_for(Awaited::RunningCode, |nap| match nap {
            None => Some(self.0.lock()),
            Some(nap) => {
                thread::sleep(nap);
                self.try_lock()
            }
        })
    }
}

static_assertions::assert_impl_all!(Mutex<std::cell::Cell<i64>>: Send, Sync);
