//! A queue of messages between threads, which any holder can close.

use crate::threads::polling::poll;
use crate::threads::waiting::{Awaited, Crowd, wait_for};
use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, TryRecvError, TrySendError, select_biased};
use crossbeam_utils::{Backoff, CachePadded};
use std::convert::Infallible;
use std::sync::{Arc, Mutex, PoisonError, RwLock};
use std::time::Duration;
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
pub struct Channel<T>(Arc<Ends<T>>);

struct Ends<T> {
    /// The only sender, dropped by `close`. So no message can arrive after a receiver has seen the end.
    sender: CachePadded<RwLock<Option<Sender<T>>>>,
    receiver: Receiver<T>,
    /// Dropped first, to wake the senders that wait with `sender` locked.
    open: Mutex<Option<Sender<Infallible>>>,
    closing: Receiver<Infallible>,
    crowd: Crowd,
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

    fn of((sender, receiver): (Sender<T>, Receiver<T>)) -> Channel<T> {
        let (open, closing) = crossbeam_channel::bounded(0);
        let sender = CachePadded::new(RwLock::new(Some(sender)));
        Channel(Arc::new(Ends {
            sender,
            receiver,
            open: Mutex::new(Some(open)),
            closing,
            crowd: Crowd::default(),
        }))
    }

    /// Adds a message, waiting for room if there is none.
    ///
    /// # Panics
    /// If the channel is closed, before or during the wait.
    #[inline]
    #[track_caller]
    pub fn send(&self, message: T) {
        let sender = self.0.sender.read().unwrap_or_else(PoisonError::into_inner);
        let unsent: Option<T> = match sender.as_ref() {
            None => Some(message),
            Some(sender) => match sender.try_send(message) {
                Ok(()) => return,
                Err(full) => self.wait_to_send(sender, full.into_inner()),
            },
        };
        drop(sender);
        if unsent.is_some() {
            // The `close` that woke this may not have ended, and no later `send` must succeed.
            self.close();
            panic!("this channel is closed, so nothing can be sent on it");
        }
    }

    /// Gives the message back if the channel closes first.
    #[track_caller]
    fn wait_to_send(&self, sender: &Sender<T>, mut message: T) -> Option<T> {
        poll();
        let backoff: Backoff = Backoff::new();
        while !backoff.is_completed() {
            backoff.snooze();
            message = sender.try_send(message).err().map(TrySendError::into_inner)?;
        }
        let mut unsent: Option<T> = Some(message);
        wait_for(Awaited::Message(&self.0.crowd), |nap| {
            select_biased! {
                recv(self.0.closing) -> _ => Some(()),
                send(sender, unsent.take().expect("a message is sent once")) -> sent => {
                    unsent = sent.err().map(|refused| refused.0);
                    Some(())
                }
                default(nap.unwrap_or(Duration::MAX)) => None,
            }
        });
        unsent
    }

    /// Takes the oldest message, waiting for one if there is none. Gives `None` once closed and empty.
    #[inline]
    #[track_caller]
    pub fn receive(&self) -> Option<T> {
        match self.0.receiver.try_recv() {
            Err(TryRecvError::Empty) => self.wait_to_receive(),
            received => received.ok(),
        }
    }

    #[track_caller]
    fn wait_to_receive(&self) -> Option<T> {
        poll();
        let backoff: Backoff = Backoff::new();
        while !backoff.is_completed() {
            backoff.snooze();
            match self.0.receiver.try_recv() {
                Err(TryRecvError::Empty) => {}
                received => return received.ok(),
            }
        }
        wait_for(Awaited::Message(&self.0.crowd), |nap| {
            match self.0.receiver.recv_timeout(nap.unwrap_or(Duration::MAX)) {
                Err(RecvTimeoutError::Timeout) => None,
                received => Some(received.ok()),
            }
        })
    }

    /// Receives until the channel is closed and empty.
    pub fn iter(&self) -> impl Iterator<Item = T> {
        iter::from_fn(|| self.receive())
    }

    /// Ends all sending. The messages already sent can still be received. Closing again does nothing.
    pub fn close(&self) {
        *self.0.open.lock().unwrap_or_else(PoisonError::into_inner) = None;
        *self.0.sender.write().unwrap_or_else(PoisonError::into_inner) = None;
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
        Channel(Arc::clone(&self.0))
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
