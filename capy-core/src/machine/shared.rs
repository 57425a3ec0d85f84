//! The state of channels, mutexes and atomics. Each `Stamp` in it orders whoever comes next after its thread.

use super::ordering::Stamp;
use super::value::Value;
use std::collections::VecDeque;

pub enum Shared {
    Channel(Channel),
    Mutex(Mutex),
    Atomic(Value, Option<Stamp>),
}

pub struct Channel {
    /// `None` if it has no bound.
    capacity: Option<usize>,
    /// Each message with its number, which counts all that were ever sent.
    messages: VecDeque<(usize, Value, Stamp)>,
    /// One for each message that was received.
    receipts: Vec<Stamp>,
    closed: Option<Stamp>,
}

pub struct Mutex {
    pub content: Value,
    pub holder: Option<usize>,
    pub unlocked: Option<Stamp>,
    pub is_poisoned: bool,
}

impl Channel {
    pub fn new(capacity: Option<usize>) -> Channel {
        Channel { capacity, messages: VecDeque::new(), receipts: Vec::new(), closed: None }
    }

    pub fn closed(&self) -> Option<Stamp> {
        self.closed
    }

    pub fn close(&mut self, stamp: Stamp) {
        self.closed.get_or_insert(stamp);
    }

    pub fn is_empty(&self) -> bool {
        self.messages.is_empty()
    }

    /// With no capacity it holds one message, whose sender waits until it is received.
    pub fn is_rendezvous(&self) -> bool {
        self.capacity == Some(0)
    }

    pub fn is_full(&self) -> bool {
        self.capacity.is_some_and(|capacity| self.messages.len() >= capacity.max(1))
    }

    pub fn next_number(&self) -> usize {
        self.receipts.len() + self.messages.len()
    }

    /// The receipt that lets the `send` of this message return, if it needs one and that has come.
    pub fn room_for(&self, number: usize) -> Option<Stamp> {
        self.receipts.get(number.checked_sub(self.capacity?)?).copied()
    }

    pub fn send(&mut self, message: Value, stamp: Stamp) {
        self.messages.push_back((self.next_number(), message, stamp));
    }

    /// Takes back the message of a rendezvous that nobody came to.
    pub fn withdraw(&mut self) {
        self.messages.clear();
    }

    pub fn receive(&mut self, receipt: Stamp) -> Option<(usize, Value, Stamp)> {
        let message: (usize, Value, Stamp) = self.messages.pop_front()?;
        self.receipts.push(receipt);
        Some(message)
    }
}
