//! Text that can be appended to while others read it, so that a loop of `s += x` takes linear time.

use super::short::Short;
use std::mem::{self, ManuallyDrop};
use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Relaxed};
use std::sync::atomic::{self, AtomicUsize};
use std::{ptr, slice, str};

/// The first `size` bytes of a store. They are UTF-8, and never change.
#[derive(Clone)]
pub(super) struct Prefix {
    store: Arc<Store>,
    size: usize,
}

/// The allocation of a `String`.
struct Store {
    start: *mut u8,
    capacity: usize,
    /// No prefix is longer. Whoever raises this may write the bytes that it passes over.
    claimed: AtomicUsize,
}

// SAFETY: a byte is written by one thread, and only while no prefix covers it.
unsafe impl Send for Store {}
// SAFETY: as for `Send`.
unsafe impl Sync for Store {}

impl Store {
    fn of(string: String) -> Store {
        let mut bytes = ManuallyDrop::new(string.into_bytes());
        Store {
            start: bytes.as_mut_ptr(),
            capacity: bytes.capacity(),
            claimed: AtomicUsize::new(bytes.len()),
        }
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        // SAFETY: these came from a vector, in `Store::of`.
        drop(unsafe { Vec::from_raw_parts(self.start, 0, self.capacity) });
    }
}

impl Prefix {
    pub(super) fn new(string: String) -> Prefix {
        Prefix { size: string.len(), store: Arc::new(Store::of(string)) }
    }

    #[inline]
    pub(super) fn as_str(&self) -> &str {
        // SAFETY: the invariant of `Prefix`.
        unsafe { str::from_utf8_unchecked(slice::from_raw_parts(self.store.start, self.size)) }
    }

    pub(super) fn into_string(mut self) -> String {
        self.take_string().unwrap_or_else(|| self.as_str().to_owned())
    }

    /// Leaves this prefix empty, if its store has no other.
    fn take_string(&mut self) -> Option<String> {
        let store: &mut Store = Arc::get_mut(&mut self.store)?;
        let old = ManuallyDrop::new(mem::replace(store, Store::of(String::new())));
        // SAFETY: these came from a string, which `old` no longer frees, and `size` bytes are UTF-8.
        Some(unsafe { String::from_raw_parts(old.start, mem::take(&mut self.size), old.capacity) })
    }

    /// Copies only `rest`, unless the store is full or another prefix has grown from this one.
    #[inline]
    pub(super) fn append(&mut self, rest: &str) {
        let size = self.size + rest.len();
        if size <= self.store.capacity && self.claim(size) {
            // SAFETY: these bytes are within the store and newly claimed, so nothing else reaches them.
            unsafe { ptr::copy_nonoverlapping(rest.as_ptr(), self.store.start.add(self.size), rest.len()) };
            self.size = size;
        } else {
            self.outgrow(rest);
        }
    }

    /// Appends by whole words, which only a store with no other prefix allows. Tells whether it could.
    #[inline(always)]
    pub(super) fn append_short(&mut self, rest: Short) -> bool {
        let words = rest.words();
        let fits =
            self.size + size_of_val(&words) <= self.store.capacity && Arc::strong_count(&self.store) == 1;
        if fits && self.claim(self.size + rest.size()) {
            // SAFETY: these bytes are within the store, and past the end of its only prefix.
            unsafe { self.store.start.add(self.size).cast::<[u64; 2]>().write_unaligned(words) };
            self.size += rest.size();
            return true;
        }
        false
    }

    /// A store with no other prefix is reallocated, which seldom copies a large one.
    #[cold]
    fn outgrow(&mut self, rest: &str) {
        *self = match self.take_string() {
            Some(string) => Prefix::new(string + rest),
            None => Prefix::joined(self.as_str(), rest),
        };
    }

    /// Takes the bytes from this prefix's end up to `end`, if no other prefix has any of them.
    #[inline]
    fn claim(&mut self, end: usize) -> bool {
        if Arc::strong_count(&self.store) > 1 {
            return self.store.claimed.compare_exchange(self.size, end, Relaxed, Relaxed).is_ok();
        }
        // The prefixes that are gone have finished reading.
        atomic::fence(Acquire);
        self.store.claimed.store(end, Relaxed);
        true
    }

    /// Leaves room to grow by half.
    pub(super) fn joined(left: &str, right: &str) -> Prefix {
        let size = left.len() + right.len();
        let mut string = String::with_capacity(size + size / 2);
        string.extend([left, right]);
        Prefix::new(string)
    }
}
