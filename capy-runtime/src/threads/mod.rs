//! `par` and `spawn`.

mod demand;
mod host_pool;
mod idle;
mod offers;
pub mod par;
mod pools;
pub mod spawn;
mod workers;

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Capybara has no tail calls, so its threads get more stack than a main thread does.
const STACK_BYTES: usize = 16 << 20;

/// How long a thread with nothing to do looks for work before it sleeps.
const YIELDS_BEFORE_SLEEP: u32 = 64;

/// One side of a `par`. It is called once, and does not panic.
type Side<'a> = &'a mut (dyn FnMut() + Send + 'a);

/// No side runs under the scheduler's locks, so poison means nothing there.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
