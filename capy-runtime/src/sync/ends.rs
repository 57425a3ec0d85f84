//! The queue behind a channel, and how its senders and receivers wait.

use crate::threads::polling::poll;
use crate::threads::waiting::{Awaited, Crowd, wait_for};
use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, TryRecvError, TrySendError, select_biased};
use crossbeam_utils::{Backoff, CachePadded};
use std::convert::Infallible;
use std::sync::{Mutex, PoisonError, RwLock};
use std::time::Duration;

pub(super) struct Ends<T> {
    /// The only sender, dropped by `close`. So no message can arrive after a receiver has seen the end.
    sender: CachePadded<RwLock<Option<Sender<T>>>>,
    receiver: Receiver<T>,
    /// Dropped first, to wake the senders that wait with `sender` locked.
    open: Mutex<Option<Sender<Infallible>>>,
    closing: Receiver<Infallible>,
    crowd: Crowd,
}

impl<T> Ends<T> {
    pub(super) fn new((sender, receiver): (Sender<T>, Receiver<T>)) -> Ends<T> {
        let (open, closing) = crossbeam_channel::bounded(0);
        let sender = CachePadded::new(RwLock::new(Some(sender)));
        Ends { sender, receiver, open: Mutex::new(Some(open)), closing, crowd: Crowd::default() }
    }

    #[inline]
    #[track_caller]
    pub(super) fn send(&self, message: T) {
        let sender = self.sender.read().unwrap_or_else(PoisonError::into_inner);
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
        wait_for(Awaited::Message(&self.crowd), |nap| {
            select_biased! {
                recv(self.closing) -> _ => Some(()),
                send(sender, unsent.take().expect("a message is sent once")) -> sent => {
                    unsent = sent.err().map(|refused| refused.0);
                    Some(())
                }
                default(nap.unwrap_or(Duration::MAX)) => None,
            }
        });
        unsent
    }

    #[inline]
    #[track_caller]
    pub(super) fn receive(&self) -> Option<T> {
        match self.receiver.try_recv() {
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
            match self.receiver.try_recv() {
                Err(TryRecvError::Empty) => {}
                received => return received.ok(),
            }
        }
        wait_for(Awaited::Message(&self.crowd), |nap| {
            match self.receiver.recv_timeout(nap.unwrap_or(Duration::MAX)) {
                Err(RecvTimeoutError::Timeout) => None,
                received => Some(received.ok()),
            }
        })
    }

    pub(super) fn close(&self) {
        *self.open.lock().unwrap_or_else(PoisonError::into_inner) = None;
        *self.sender.write().unwrap_or_else(PoisonError::into_inner) = None;
    }
}
