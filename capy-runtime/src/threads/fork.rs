//! A `par` whose sides may wait for each other.
//!
//! It is an ordinary `par` of sides that first claim their work. So code that waits anywhere inside the left
//! side can claim the right one instead, and give it to a spare thread.

use super::par::{caught, in_turn, par};
use super::scope::{self, Enclosure, Scope};
use super::{faults, polling};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};
use std::{mem, panic, thread};

/// Set when a spare thread has run its side. Not part of a fork, which may be gone from then on.
type Finished = Arc<OnceLock<()>>;

/// Enters the fork that it is given, and does not panic.
type RightSide = *mut dyn FnMut(&Fork);

pub(crate) struct Fork {
    /// Only its claimant may follow this pointer.
    right: RightSide,
    outer: Scope,
    is_sequential: bool,
    is_claimed: AtomicBool,
    has_panicked: AtomicBool,
    on_spare: OnceLock<Finished>,
}

// SAFETY: one thread alone claims the right side, and `run` has the promise that any may.
unsafe impl Sync for Fork {}

/// A claimed right side. Its `par` waits until this is run.
pub(super) struct Claim {
    fork: *const Fork,
    finished: Finished,
}

// SAFETY: a fork is `Sync`.
unsafe impl Send for Claim {}

impl Claim {
    pub(super) fn run(self, before_release: impl FnOnce()) {
        // SAFETY: this is the claimant, and the fork lives until `finished` is set.
        unsafe { (*self.fork).run_right() };
        before_release();
        self.finished.get_or_init(|| ());
    }
}

impl Fork {
    pub(super) fn is_sequential(&self) -> bool {
        self.is_sequential
    }

    /// Whether the right side has yet to start.
    pub(super) fn is_pending(&self) -> bool {
        !self.is_claimed.load(Relaxed)
    }

    pub(super) fn has_panicked(&self) -> bool {
        self.has_panicked.load(Relaxed)
    }

    /// A fork is reached only from inside a side, so if this succeeds, the left one is still running.
    pub(super) fn claim_for_spare(&self) -> Option<Claim> {
        (!self.is_sequential && self.claim())
            .then(|| Claim { fork: self, finished: Arc::clone(self.on_spare.get_or_init(Finished::default)) })
    }

    #[inline]
    fn claim(&self) -> bool {
        !self.is_claimed.swap(true, Relaxed)
    }

    /// # Safety
    /// The caller has claimed it.
    #[inline]
    unsafe fn run_right(&self) {
        // SAFETY: the caller's promise, and the `par` waits for this call in the frame that made the fork.
        unsafe { self.outer.resume(|| (*self.right)(self)) }
    }

    #[inline]
    fn enter<T>(&self, side: impl FnOnce() -> T) -> thread::Result<T> {
        let result = polling::afresh(|| scope::inside(Enclosure::Side(self), || caught(side)));
        result.inspect_err(|_| self.has_panicked.store(true, Relaxed))
    }
}

/// [`par`] for a block that uses a channel, a mutex or an atomic.
///
/// # Safety
/// As for [`par`].
#[inline]
pub unsafe fn waiting_par<const LEFT_FORKS: bool, A, B>(
    left: impl FnOnce() -> A,
    right: impl FnOnce() -> B,
) -> (A, B) {
    // SAFETY: the caller's promise.
    unsafe { run(false, left, right, |left, right| _ = par::<LEFT_FORKS, _, _>(left, right)) }
}

/// [`in_turn`] for such a block. A left side that keeps the right one waiting panics.
#[inline]
pub fn waiting_in_turn<A, B>(left: impl FnOnce() -> A, right: impl FnOnce() -> B) -> (A, B) {
    // SAFETY: no other thread claims a side of a sequential fork.
    unsafe { run(true, left, right, |left, right| _ = in_turn(left, right)) }
}

/// # Safety
/// Unless `is_sequential`, `right` may run on any thread while `left` runs.
#[inline]
unsafe fn run<A, B>(
    is_sequential: bool,
    left: impl FnOnce() -> A,
    right: impl FnOnce() -> B,
    both: impl FnOnce(&mut dyn FnMut(), &mut dyn FnMut()),
) -> (A, B) {
    let (mut left, mut right) = (Some(left), Some(right));
    let (mut first, mut second) = (None, None);
    let mut enter_right = |fork: &Fork| second = right.take().map(|side| fork.enter(side));
    let fork: Fork = Fork {
        // SAFETY: the caller's promise, and no use of the pointer outlasts this call.
        right: unsafe { mem::transmute::<&mut dyn FnMut(&Fork), RightSide>(&mut enter_right) },
        outer: Scope::current(),
        is_sequential,
        is_claimed: AtomicBool::new(false),
        has_panicked: AtomicBool::new(false),
        on_spare: OnceLock::new(),
    };
    // Neither of these unwinds, so the wait for a spare thread is never skipped.
    both(&mut || first = left.take().map(|side| fork.enter(side)), &mut || {
        if fork.claim() {
            // SAFETY: it is claimed.
            unsafe { fork.run_right() }
        }
    });
    if let Some(finished) = fork.on_spare.get() {
        finished.wait();
    }
    match first.zip(second).expect("both sides have run") {
        (Ok(first), Ok(second)) => (first, second),
        (Err(first), Err(second)) => panic::resume_unwind(faults::cause(first, second)),
        (Err(panic), _) | (_, Err(panic)) => panic::resume_unwind(panic),
    }
}
