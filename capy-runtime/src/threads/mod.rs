//! `par` and `spawn`, and waiting inside them.

mod demand;
pub(crate) mod faults;
pub mod fork;
mod host_pool;
mod idle;
mod offers;
pub mod par;
pub(crate) mod polling;
mod pools;
pub(crate) mod scope;
mod spares;
pub mod spawn;
pub(crate) mod waiting;
mod workers;

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// Capybara has no tail calls, so its threads get more stack than a main thread does.
const STACK_BYTES: usize = 16 << 20;

/// How long a thread with nothing to do looks for work before it sleeps.
const YIELDS_BEFORE_SLEEP: u32 = 64;

/// One side of a `par`. It is called once, and does not panic.
type Side<'a> = &'a mut (dyn FnMut() + Send + 'a);

/// How long a thread sleeps before it looks around again, when it has had nothing to do for `waited`.
fn nap_after(waited: Duration) -> Duration {
    (waited / 8).clamp(Duration::from_micros(50), Duration::from_millis(100))
}

/// No side runs under the scheduler's locks, so poison means nothing there.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
