//! A queue of messages between threads, which any holder can close.

use super::ends::Ends;
use crossbeam_channel::{Receiver, Sender};
use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::{fmt, iter};

/// Room for a bounded channel's messages is taken at once, so a capacity from here on means no bound.
const BOUNDLESS: usize = 1 << 30;

/// A block's `Channel[T]`. Clones share one queue, and each can send, receive and close.
///
/// Dropping a clone closes nothing.
///
/// ```
/// let squares = capy_runtime::Channel::with_capacity(2);
/// let sender = squares.clone();
/// std::thread::spawn(move || {
///     (1..=3).for_each(|n| sender.send(n * n));
///     sender.close();
/// });
/// assert_eq!(squares.iter().collect::<Vec<i64>>(), [1, 4, 9]);
/// ```
pub struct Channel<T>(Link<T>);

enum Link<T> {
    Direct(Arc<Ends<T>>),
    /// The queue holds its messages as the other side of the boundary lays them out.
    Converted(Arc<dyn Port<T>>),
}

trait Port<T>: Send + Sync + RefUnwindSafe {
    #[track_caller]
    fn send(&self, message: T);
    #[track_caller]
    fn receive(&self) -> Option<T>;
    fn close(&self);
}

struct Converted<T, Queued> {
    queue: Channel<Queued>,
    received: fn(Queued) -> T,
    sent: fn(T) -> Queued,
}

impl<T, Queued> RefUnwindSafe for Converted<T, Queued> {}

impl<T, Queued: Send> Port<T> for Converted<T, Queued> {
    fn send(&self, message: T) {
        self.queue.send((self.sent)(message));
    }

    fn receive(&self) -> Option<T> {
        self.queue.receive().map(self.received)
    }

    fn close(&self) {
        self.queue.close();
    }
}

/// The same queue, for the other side of the boundary.
pub fn converted_channel<Queued: Send + 'static, T: 'static>(
    queue: Channel<Queued>,
    received: fn(Queued) -> T,
    sent: fn(T) -> Queued,
) -> Channel<T> {
    Channel(Link::Converted(Arc::new(Converted { queue, received, sent })))
}

impl<T> Channel<T> {
    /// Makes a channel whose `send` never waits.
    pub fn new() -> Channel<T> {
        Channel::of(crossbeam_channel::unbounded())
    }

    /// Makes a channel whose `send` waits while it holds `capacity` messages, or with 0 until one is received.
    pub fn with_capacity(capacity: usize) -> Channel<T> {
        if capacity < BOUNDLESS { Channel::of(crossbeam_channel::bounded(capacity)) } else { Channel::new() }
    }

    fn of(ends: (Sender<T>, Receiver<T>)) -> Channel<T> {
        Channel(Link::Direct(Arc::new(Ends::new(ends))))
    }

    /// Adds a message, waiting for room if there is none.
    ///
    /// # Panics
    /// If the channel is closed, before or during the wait.
    #[inline]
    #[track_caller]
    pub fn send(&self, message: T) {
        match &self.0 {
            Link::Direct(ends) => ends.send(message),
            Link::Converted(port) => port.send(message),
        }
    }

    /// Takes the oldest message, waiting for one if there is none. Gives `None` once closed and empty.
    #[inline]
    #[track_caller]
    pub fn receive(&self) -> Option<T> {
        match &self.0 {
            Link::Direct(ends) => ends.receive(),
            Link::Converted(port) => port.receive(),
        }
    }

    /// Receives until the channel is closed and empty.
    pub fn iter(&self) -> impl Iterator<Item = T> {
        iter::from_fn(|| self.receive())
    }

    /// Ends all sending. The messages already sent can still be received. Closing again does nothing.
    pub fn close(&self) {
        match &self.0 {
            Link::Direct(ends) => ends.close(),
            Link::Converted(port) => port.close(),
        }
    }
}

/// `Channel[T](capacity)`
#[track_caller]
pub fn bounded_channel<T>(capacity: i64) -> Channel<T> {
    assert!(capacity >= 0, "a channel cannot have the negative capacity {capacity}");
    Channel::with_capacity(usize::try_from(capacity).unwrap_or(BOUNDLESS))
}

impl<T> Clone for Channel<T> {
    fn clone(&self) -> Channel<T> {
        Channel(match &self.0 {
            Link::Direct(ends) => Link::Direct(Arc::clone(ends)),
            Link::Converted(port) => Link::Converted(Arc::clone(port)),
        })
    }
}

impl<T> Default for Channel<T> {
    fn default() -> Channel<T> {
        Channel::new()
    }
}

impl<T> fmt::Debug for Channel<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Channel").finish_non_exhaustive()
    }
}

static_assertions::assert_impl_all!(Channel<std::cell::Cell<i64>>: Send, Sync);
static_assertions::assert_not_impl_any!(Channel<std::rc::Rc<i64>>: Send, Sync);
