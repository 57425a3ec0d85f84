//! Text that can be appended to while others read it, so that a loop of `s += x` takes linear time.

use std::mem::ManuallyDrop;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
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
    /// Whoever raises this may write the bytes that it passes over, once.
    claimed: AtomicUsize,
}

// SAFETY: a byte is written by one thread, before any prefix that covers it exists.
unsafe impl Send for Store {}
// SAFETY: as for `Send`.
unsafe impl Sync for Store {}

impl Drop for Store {
    fn drop(&mut self) {
        // SAFETY: these came from a vector, in `Prefix::new`.
        drop(unsafe { Vec::from_raw_parts(self.start, 0, self.capacity) });
    }
}

impl Prefix {
    pub(super) fn new(string: String) -> Prefix {
        let mut bytes = ManuallyDrop::new(string.into_bytes());
        let (size, capacity) = (bytes.len(), bytes.capacity());
        let store = Store { start: bytes.as_mut_ptr(), capacity, claimed: AtomicUsize::new(size) };
        Prefix { store: Arc::new(store), size }
    }

    #[inline]
    pub(super) fn as_str(&self) -> &str {
        // SAFETY: the invariant of `Prefix`.
        unsafe { str::from_utf8_unchecked(slice::from_raw_parts(self.store.start, self.size)) }
    }

    /// Copies only `rest`, unless the store is full or another prefix has grown from this one.
    #[inline]
    pub(super) fn append(&mut self, rest: &str) {
        let (store, size) = (&*self.store, self.size + rest.len());
        if size <= store.capacity && store.claimed.compare_exchange(self.size, size, Relaxed, Relaxed).is_ok()
        {
            // SAFETY: these bytes are within the store and newly claimed, so nothing else reaches them.
            unsafe { ptr::copy_nonoverlapping(rest.as_ptr(), store.start.add(self.size), rest.len()) };
            self.size = size;
        } else {
            *self = Prefix::joined(self.as_str(), rest);
        }
    }

    /// Leaves room to grow by half.
    pub(super) fn joined(left: &str, right: &str) -> Prefix {
        let size = left.len() + right.len();
        let mut string = String::with_capacity(size + size / 2);
        string.extend([left, right]);
        Prefix::new(string)
    }
}
