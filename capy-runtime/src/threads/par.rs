//! Fork and join on a pool of Capy's own.

use super::STACK_BYTES;
use crate::boundary::Unchecked;
use rayon_core::{ThreadPool, ThreadPoolBuilder};
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::LazyLock;
use std::thread;

thread_local! {
    static IS_WORKER: Cell<bool> = const { Cell::new(false) };
}

static POOL: LazyLock<ThreadPool> = LazyLock::new(|| {
    ThreadPoolBuilder::new()
        .num_threads(thread::available_parallelism().map_or(2, |cores| cores.get().max(2)))
        .thread_name(|index| format!("capy-{index}"))
        .stack_size(STACK_BYTES)
        .start_handler(|_| IS_WORKER.set(true))
        .build()
        .expect("capy: cannot start the threads for `par`")
});

/// Runs both sides, at once if that helps. A worker that already has a task waiting to be stolen gains
/// nothing from offering another, so recursion needs no cut-off.
///
/// # Safety
/// The sides are separate, and all that they capture and return are Capybara values.
#[inline(always)]
pub unsafe fn par<A, B>(left: impl FnOnce() -> A, right: impl FnOnce() -> B) -> (A, B) {
    if IS_WORKER.get() && rayon_core::current_thread_has_pending_tasks() == Some(true) {
        in_turn(left, right)
    } else {
        // SAFETY: the caller's promise.
        unsafe { fork(left, right) }
    }
}

/// Runs `left` and then `right`, even if `left` panics.
#[inline(always)]
pub fn in_turn<A, B>(left: impl FnOnce() -> A, right: impl FnOnce() -> B) -> (A, B) {
    match caught(left) {
        Ok(left) => (left, right()),
        Err(panic) => finish_and_resume(right, panic),
    }
}

#[inline(always)]
fn caught<T>(side: impl FnOnce() -> T) -> thread::Result<T> {
    panic::catch_unwind(AssertUnwindSafe(side))
}

#[cold]
#[inline(never)]
fn finish_and_resume<B>(right: impl FnOnce() -> B, panic: Box<dyn std::any::Any + Send>) -> ! {
    drop(caught(right));
    panic::resume_unwind(panic)
}

#[cold]
#[inline(never)]
unsafe fn fork<A, B>(left: impl FnOnce() -> A, right: impl FnOnce() -> B) -> (A, B) {
    let (mut left, mut right) = (Some(left), Some(right));
    let (mut first, mut second) = (None, None);
    // SAFETY: separate sides may run on two threads, and any thread may hold a Capybara value.
    unsafe {
        run_both(
            Unchecked::new(&mut || first = left.take().map(caught)),
            Unchecked::new(&mut || second = right.take().map(caught)),
        );
    }
    match first.zip(second).expect("both sides have run") {
        (Ok(first), Ok(second)) => (first, second),
        (Err(panic), _) | (_, Err(panic)) => panic::resume_unwind(panic),
    }
}

/// Not generic, so that the scheduler is compiled once and not for each `par`.
fn run_both(left: Unchecked<&mut dyn FnMut()>, right: Unchecked<&mut dyn FnMut()>) {
    if IS_WORKER.get() {
        rayon_core::join(|| left.into_inner()(), || right.into_inner()());
    } else {
        // Rayon promises to wake a thread for a task from outside the pool, but not for one of a `join`.
        POOL.in_place_scope(|scope| {
            scope.spawn(|_| left.into_inner()());
            scope.spawn(|_| right.into_inner()());
        });
    }
}
