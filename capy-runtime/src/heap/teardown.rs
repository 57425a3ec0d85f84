//! Frees a chain of allocations of any length on a bounded stack.

use super::owner::Header;
use std::cell::Cell;
use std::mem;
use std::ptr::NonNull;

const MOST_NESTED: u32 = 32;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static PUT_OFF: Cell<Option<NonNull<Header>>> = const { Cell::new(None) };
}

/// A teardown in progress at this depth. The outermost one ends with all that was put off, even in a panic.
pub(super) struct Level(u32);

impl Level {
    /// `None` if teardowns are nested as deep as they may be.
    #[inline]
    pub(super) fn enter() -> Option<Level> {
        let depth = DEPTH.get();
        (depth < MOST_NESTED).then(|| {
            DEPTH.set(depth + 1);
            Level(depth)
        })
    }
}

impl Drop for Level {
    #[inline]
    fn drop(&mut self) {
        if self.0 == 0 && PUT_OFF.get().is_some() {
            free_put_off();
        }
        DEPTH.set(self.0);
    }
}

fn free_put_off() {
    while let Some(header) = PUT_OFF.get() {
        let rest = Level(0);
        // SAFETY: `free` listed it, once, in place of freeing it.
        unsafe {
            PUT_OFF.set(header.as_ref().next);
            Header::free(header);
        }
        mem::forget(rest);
    }
}

/// # Safety
/// `header` has no owner left, and is freed once.
pub(super) unsafe fn free(header: NonNull<Header>) {
    match Level::enter() {
        // SAFETY: the caller's promise.
        Some(_level) => unsafe { Header::free(header) },
        // SAFETY: nothing else points at it.
        None => unsafe { (*header.as_ptr()).next = PUT_OFF.replace(Some(header)) },
    }
}
