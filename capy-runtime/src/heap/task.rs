//! Closures that release what they capture when a thread has run them.

use super::handle::{Handle, alloc_object, closure};
use super::owner::{Line, Object, Owner, VisitPart};
use std::panic::Location;

struct Owning<F, Parts> {
    code: F,
    parts: Parts,
}

impl<F, Parts: AsRef<[Option<Owner>]>> Object for Owning<F, Parts> {
    const IS_OWNING_CLOSURE: bool = true;

    fn owned_parts(&self, visit: &mut VisitPart<'_>) {
        self.parts.as_ref().iter().for_each(|part| visit(part.as_ref()));
    }
}

pub fn share_of<T: ?Sized>(object: &Handle<T>) -> Option<Owner> {
    object.owner.clone()
}

/// Any other closure may be pure, and so shared with threads that go on.
pub fn share_if_owning<T: ?Sized>(closure: &Handle<T>) -> Option<Owner> {
    closure.owner.as_ref().filter(|owner| owner.is_owning_closure()).cloned()
}

/// A [`closure`] with the `parts` that end with a thread that runs it.
///
/// # Safety
/// As for [`closure`]. Whoever consumes the closure consumes each part, and with one it is never pure.
pub unsafe fn owning_closure<F, D: ?Sized, Parts: AsRef<[Option<Owner>]>>(
    code: F,
    unsize: fn(*mut F) -> *mut D,
    parts: Parts,
) -> Handle<D> {
    // SAFETY: the caller's promise, and the new object is live.
    unsafe {
        if parts.as_ref().iter().all(Option::is_none) {
            return closure(code, unsize);
        }
        let handle = alloc_object(Owning { code, parts });
        let code = &raw mut (*handle.pointer).code;
        handle.pointing_at(unsize(code))
    }
}

/// A closure that is consumed. Dropping it releases its parts, after a panic too.
pub(crate) struct Task {
    closure: Handle<dyn Fn()>,
    spawned_at: Line,
}

impl Task {
    /// # Safety
    /// Nothing else uses what `closure` captures again.
    #[track_caller]
    pub(crate) unsafe fn new(closure: Handle<dyn Fn()>) -> Task {
        Task { closure, spawned_at: Location::caller() }
    }

    pub(crate) fn run(self) {
        // SAFETY: nothing else reaches what the closure uses, and its handle keeps it alive.
        unsafe { (*self.closure.pointer)() }
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        if let Some(owner) = share_if_owning(&self.closure) {
            // SAFETY: the closure and its parts were consumed, and it runs no more.
            unsafe { owner.release(self.spawned_at) }
        }
    }
}
