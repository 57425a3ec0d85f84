//! Fork and join.

use super::demand::forking_helps;
use super::pools::run_both;
use crate::boundary::Unchecked;
use std::panic::{self, AssertUnwindSafe};
use std::thread;

/// Runs both sides, at once if that helps, so recursion needs no cut-off.
///
/// `LEFT_FORKS` is a hint: whether `left` is known to reach another `par`.
///
/// # Safety
/// The sides are separate, and all that they capture and return are Capybara values.
#[inline(always)]
pub unsafe fn par<const LEFT_FORKS: bool, A, B>(
    left: impl FnOnce() -> A,
    right: impl FnOnce() -> B,
) -> (A, B) {
    if forking_helps() {
        // SAFETY: the caller's promise.
        unsafe { fork(LEFT_FORKS, left, right) }
    } else {
        in_turn(left, right)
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
pub(super) fn caught<T>(side: impl FnOnce() -> T) -> thread::Result<T> {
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
unsafe fn fork<A, B>(left_forks: bool, left: impl FnOnce() -> A, right: impl FnOnce() -> B) -> (A, B) {
    let (mut left, mut right) = (Some(left), Some(right));
    let (mut first, mut second) = (None, None);
    let mut run_left = || first = left.take().map(caught);
    let mut run_right = || second = right.take().map(caught);
    // SAFETY: separate sides may run on two threads, and any thread may hold a Capybara value.
    unsafe { run_both(left_forks, &mut sendable(&mut run_left), &mut sendable(&mut run_right)) };
    match first.zip(second).expect("both sides have run") {
        (Ok(first), Ok(second)) => (first, second),
        (Err(panic), _) | (_, Err(panic)) => panic::resume_unwind(panic),
    }
}

/// # Safety
/// `side` may run on any thread.
unsafe fn sendable(side: &mut dyn FnMut()) -> impl FnMut() + Send {
    // SAFETY: the caller's promise.
    let mut side = Some(unsafe { Unchecked::new(side) });
    move || side.take().map_or((), |side| side.into_inner()())
}
