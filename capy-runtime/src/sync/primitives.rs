//! Channels and mutexes as generated code calls them.

use super::channel::{Channel, bounded_channel};
use super::mutex::Mutex;

/// A negative capacity means no bound.
#[track_caller]
pub fn new_channel<T>(capacity: i64) -> Channel<T> {
    if capacity < 0 { Channel::new() } else { bounded_channel(capacity) }
}

#[inline]
#[track_caller]
pub fn send<T>(channel: &Channel<T>, message: T) {
    channel.send(message);
}

/// Tells whether a message came.
///
/// # Safety
/// The slot is live, and the checker has granted the write.
#[inline]
#[track_caller]
pub unsafe fn receive<T>(channel: &Channel<T>, slot: *mut Option<T>) -> bool {
    // SAFETY: the caller's promise.
    channel.receive().map(|message| unsafe { *slot = Some(message) }).is_some()
}

#[inline]
#[track_caller]
pub fn lock<T>(mutex: &Mutex<T>, work: impl FnOnce(&T)) {
    mutex.lock(|value| work(value));
}
