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
struct Level(u32);

impl Drop for Level {
    fn drop(&mut self) {
        while let (0, Some(header)) = (self.0, PUT_OFF.get()) {
            let rest = Level(0);
            // SAFETY: `free` listed it, once, in place of freeing it.
            unsafe {
                PUT_OFF.set(header.as_ref().next);
                Header::free(header);
            }
            mem::forget(rest);
        }
        DEPTH.set(self.0);
    }
}

/// # Safety
/// `header` has no owner left, and is freed once.
pub(super) unsafe fn free(header: NonNull<Header>) {
    let depth = DEPTH.get();
    if depth == MOST_NESTED {
        // SAFETY: nothing else points at it.
        unsafe { (*header.as_ptr()).next = PUT_OFF.replace(Some(header)) };
        return;
    }
    DEPTH.set(depth + 1);
    let _level = Level(depth);
    // SAFETY: the caller's promise.
    unsafe { Header::free(header) }
}
