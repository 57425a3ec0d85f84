//! A value that one thread at a time may borrow.

use crate::threads::faults::poisoned;
use crate::threads::polling::poll;
use crate::threads::scope::{self, Enclosure};
use crate::threads::waiting::{Awaited, wait_for};
use crossbeam_utils::Backoff;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{self, Arc, LockResult, MutexGuard, TryLockError};
use std::thread;
use std::time::{Duration, Instant};

/// A block's `Mutex[T]`. Clones share one lock and one value.
pub struct Mutex<T>(Arc<Shared<T>>);

struct Shared<T> {
    value: sync::Mutex<T>,
    /// A side of a `par` waits in naps, so it would never find a lock free that is taken again at once.
    starving: AtomicUsize,
}

/// A wait for so long starves. Newer ones let it go first, until they starve too.
const STARVATION: Duration = Duration::from_millis(10);

/// Counts one wait as starving.
struct Starving<'a>(&'a AtomicUsize);

impl Starving<'_> {
    fn new(count: &AtomicUsize) -> Starving<'_> {
        count.fetch_add(1, Relaxed);
        Starving(count)
    }
}

impl Drop for Starving<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Relaxed);
    }
}

impl<T> Clone for Mutex<T> {
    fn clone(&self) -> Mutex<T> {
        Mutex(Arc::clone(&self.0))
    }
}

impl<T> Mutex<T> {
    pub fn new(value: T) -> Mutex<T> {
        Mutex(Arc::new(Shared { value: sync::Mutex::new(value), starving: AtomicUsize::new(0) }))
    }

    /// Lends the value to `work`.
    ///
    /// # Panics
    /// Inside a `lock` of the same mutex, or after one has panicked.
    #[inline]
    #[track_caller]
    pub fn lock<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        poll();
        let locked: LockResult<MutexGuard<'_, T>> = match self.try_in_turn() {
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
    fn try_in_turn(&self) -> Option<LockResult<MutexGuard<'_, T>>> {
        if self.0.starving.load(Relaxed) == 0 { self.try_lock() } else { None }
    }

    #[inline]
    fn try_lock(&self) -> Option<LockResult<MutexGuard<'_, T>>> {
        match self.0.value.try_lock() {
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
            if let Some(locked) = self.try_in_turn() {
                return locked;
            }
        }
        let is_this =
            |enclosure: Enclosure<'_>| matches!(enclosure, Enclosure::Lock(held) if held == self.address());
        if scope::with_enclosures(|mut enclosures| Iterator::any(&mut enclosures, is_this)) {
            panic!("this mutex is locked inside its own `lock`");
        }
        let (began, mut starving): (Instant, Option<Starving<'_>>) = (Instant::now(), None);
        wait_for(Awaited::RunningCode, |nap| {
            let Some(nap) = nap else {
                if self.0.starving.load(Relaxed) > 0 {
                    thread::sleep(STARVATION);
                }
                return Some(self.0.value.lock());
            };
            thread::sleep(nap);
            if began.elapsed() < STARVATION {
                return self.try_in_turn();
            }
            starving.get_or_insert_with(|| Starving::new(&self.0.starving));
            self.try_lock()
        })
    }
}

static_assertions::assert_impl_all!(Mutex<std::cell::Cell<i64>>: Send, Sync);
