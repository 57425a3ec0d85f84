//! The fields of a case that its enum does not hold in place.

use super::handle::alloc;
use super::teardown::Level;
use crate::count::Count;
use std::mem;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::ptr::NonNull;

/// One share in a value that never changes. Unlike an `Arc`, a chain of any length drops on a bounded stack.
pub struct Shared<T>(NonNull<Node<T>>);

struct Node<T> {
    count: Count,
    value: T,
}

// SAFETY: the promise of `shared`.
unsafe impl<T> Send for Shared<T> {}
// SAFETY: as for `Send`.
unsafe impl<T> Sync for Shared<T> {}
impl<T> UnwindSafe for Shared<T> {}
impl<T> RefUnwindSafe for Shared<T> {}

/// # Safety
/// `value` is a Capybara value, and so may be read on any thread, and dropped on any at any later time.
#[inline]
pub unsafe fn shared<T>(value: T) -> Shared<T> {
    Shared(NonNull::from(Box::leak(Box::new(Node { count: Count::one(), value }))))
}

#[inline(always)]
pub fn inside<T>(shared: &Shared<T>) -> &T {
    &shared.node().value
}

impl<T> Shared<T> {
    #[inline(always)]
    fn node(&self) -> &Node<T> {
        // SAFETY: this share keeps the node allocated.
        unsafe { self.0.as_ref() }
    }
}

impl<T> Clone for Shared<T> {
    #[inline]
    fn clone(&self) -> Shared<T> {
        self.node().count.add_share();
        Shared(self.0)
    }
}

impl<T> Drop for Shared<T> {
    #[inline]
    fn drop(&mut self) {
        if self.node().count.remove_share() {
            // SAFETY: the last share takes back the box of `shared`.
            free(unsafe { Box::from_raw(self.0.as_ptr()) });
        }
    }
}

#[inline(never)]
fn free<T>(node: Box<Node<T>>) {
    if !mem::needs_drop::<T>() {
        return;
    }
    match Level::enter() {
        Some(_level) => drop(node),
        // SAFETY: the promise of `shared`. At this depth, dropping a handle puts off dropping what it holds.
        None => drop(unsafe { alloc(node) }),
    }
}

static_assertions::assert_eq_size!(Option<Shared<(i64, i64)>>, usize);
