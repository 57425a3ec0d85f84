//! The steps of channels, mutexes and atomics. They synchronise, and may have to wait.

use super::calls::{Entry, Primitive};
use super::footprint::Footprint;
use super::ordering::Stamp;
use super::shared::{Channel, Mutex, Shared};
use super::step::{At, Step, Stop};
use super::survey::is_talk;
use super::trace::{Action, Awaited, Location, Origin, Panic, Signal};
use super::value::{Answer, Handle, Value};
use super::world::World;
use crate::calculus::{AtomicOp, Builtin, Constructor};

const CLOSED: &str = "this channel is closed, so nothing can be sent on it";
const LOCKED_TWICE: &str = "this mutex is locked inside its own `lock`";
const POISONED: &str = "this mutex is poisoned: an earlier `lock` of it panicked";
const WRONG_ARGUMENTS: &str = "the wrong arguments for a primitive";

/// An operation that is about to happen.
#[derive(Clone, Copy)]
pub struct Talk {
    pub at: At,
    resource: usize,
    operation: Operation,
}

#[derive(Clone, Copy)]
enum Operation {
    Send(Value),
    /// The second half of a `send` with no capacity: waits until this message is received.
    Deliver(usize),
    Receive(Handle),
    Close,
    Lock(Value),
    Get,
    Set(Value),
    Add(i64),
    CompareAndSet(Value, Value),
}

/// What an operation comes to.
pub enum Talked<'p> {
    Done(Value),
    Next(Talk),
    /// This body holds this mutex, until `unlock_mutex`.
    Locked(usize, Entry<'p>),
}

impl Talk {
    /// `None` if `call` is no operation on a channel, a mutex or an atomic.
    pub fn of(at: At, call: &Primitive<'_>) -> Step<Option<Talk>> {
        let (true, &[Value::Shared(resource), ref rest @ ..]) = (is_talk(call.builtin), &call.args[..])
        else {
            return Ok(None);
        };
        let operation: Operation = match (call.builtin, rest) {
            (Builtin::Send, &[message]) => Operation::Send(message),
            (Builtin::Receive, &[slot]) => Operation::Receive(at.handle(slot)?),
            (Builtin::Close, []) => Operation::Close,
            (Builtin::Lock, &[function]) => Operation::Lock(function),
            (Builtin::Atomic(AtomicOp::Get, _), []) => Operation::Get,
            (Builtin::Atomic(AtomicOp::Set, _), &[value]) => Operation::Set(value),
            (Builtin::Atomic(AtomicOp::Add, _), &[amount]) => Operation::Add(at.int(amount)?),
            (Builtin::Atomic(AtomicOp::CompareAndSet, _), &[old, new]) => Operation::CompareAndSet(old, new),
            _ => return Ok(None),
        };
        Ok(Some(Talk { at, resource, operation }))
    }
}

impl<'p> World<'p> {
    /// Makes a channel, a mutex or an atomic.
    pub fn share(&mut self, at: At, call: &Primitive<'_>, argument: Value) -> Step<Answer> {
        let (constructor, shared): (Constructor, Shared) = match call.builtin {
            Builtin::NewChannel => {
                (Constructor::Channel, Shared::Channel(Channel::new(at.int(argument)?.try_into().ok())))
            }
            Builtin::NewMutex => {
                let mutex = Mutex { content: argument, holder: None, unlocked: None, is_poisoned: false };
                (Constructor::Mutex, Shared::Mutex(mutex))
            }
            _ => (Constructor::Atomic, Shared::Atomic(argument, None)),
        };
        let resource: usize = self.make(at, constructor, call.types.clone(), Vec::new());
        self.shared.insert(resource, shared);
        if constructor == Constructor::Mutex {
            self.take_in(at, Location::slot(resource, 0), argument)?;
            self.place(argument, Some(Location::slot(resource, 0)));
        }
        Ok(Value::Shared(resource).into())
    }

    /// A thread, and each that is in a `par` around it.
    fn with_parents(&self, thread: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(thread), |thread| match self.threads[*thread].origin {
            Origin::Left(parent) | Origin::Right(parent) => Some(parent),
            Origin::Main | Origin::Spawn(_) => None,
        })
    }

    /// The panic of the other side of a `par` around `thread`. The two sides have adjacent numbers.
    fn interruption(&self, thread: usize) -> Option<&Panic> {
        if self.panics.is_empty() {
            return None;
        }
        self.with_parents(thread).find_map(|side| match self.threads[side].origin {
            Origin::Left(_) => self.panics.get(&(side + 1)),
            Origin::Right(_) => self.panics.get(&(side - 1)),
            Origin::Main | Origin::Spawn(_) => None,
        })
    }

    /// What keeps an operation on a channel from going on.
    fn obstacle(&self, talk: Talk) -> Option<Awaited> {
        let Some(Shared::Channel(channel)) = self.shared.get(&talk.resource) else { return None };
        let awaited: Option<Awaited> = match talk.operation {
            Operation::Send(_) => channel.is_full().then_some(Awaited::Room(talk.resource)),
            Operation::Deliver(number) => {
                channel.room_for(number).is_none().then_some(Awaited::Room(talk.resource))
            }
            Operation::Receive(_) => channel.is_empty().then_some(Awaited::Message(talk.resource)),
            _ => None,
        };
        awaited.filter(|_| channel.closed().is_none())
    }

    /// What `talk` has to wait for. Once that is `None`, `talk` takes its step, if only to panic.
    pub fn awaited(&self, talk: Talk) -> Option<Awaited> {
        match self.shared.get(&talk.resource)? {
            Shared::Mutex(Mutex { holder: Some(holder), .. }) => {
                let is_own: bool = self.with_parents(talk.at.thread).any(|thread| thread == *holder);
                (!is_own).then_some(Awaited::Lock { mutex: talk.resource, holder: *holder })
            }
            _ => self.obstacle(talk).filter(|_| self.interruption(talk.at.thread).is_none()),
        }
    }

    pub fn talk(&mut self, talk: Talk) -> Step<Talked<'p>> {
        self.spend(1)?;
        if let Some(panic) = self.obstacle(talk).and_then(|_| self.interruption(talk.at.thread)).cloned() {
            if let Operation::Deliver(_) = talk.operation {
                self.channel(talk)?.withdraw();
            }
            return Err(Stop::Panic(panic));
        }
        let Talk { at, resource, operation } = talk;
        let value: Value = match operation {
            Operation::Send(message) => return self.send(talk, message),
            Operation::Deliver(number) => {
                let Some(receipt) = self.channel(talk)?.room_for(number) else {
                    self.channel(talk)?.withdraw();
                    return Err(at.panic(CLOSED));
                };
                self.ordering.acquire(at.thread, Some(receipt));
                Value::Unit
            }
            Operation::Receive(slot) => Value::Bool(self.receive(talk, slot)?),
            Operation::Close => {
                let stamp: Stamp = self.ordering.release(at.thread);
                self.channel(talk)?.close(stamp);
                self.emit(at, Action::Signal(resource, Signal::Close));
                Value::Unit
            }
            Operation::Lock(function) => {
                return Ok(Talked::Locked(resource, self.lock_mutex(talk, function)?));
            }
            _ => self.atomic(talk)?,
        };
        Ok(Talked::Done(value))
    }

    fn channel(&mut self, talk: Talk) -> Step<&mut Channel> {
        match self.shared.get_mut(&talk.resource) {
            Some(Shared::Channel(channel)) => Ok(channel),
            _ => Err(talk.at.stuck(WRONG_ARGUMENTS)),
        }
    }

    fn mutex(&mut self, at: At, resource: usize) -> Step<&mut Mutex> {
        match self.shared.get_mut(&resource) {
            Some(Shared::Mutex(mutex)) => Ok(mutex),
            _ => Err(at.stuck(WRONG_ARGUMENTS)),
        }
    }

    fn send(&mut self, talk: Talk, message: Value) -> Step<Talked<'p>> {
        let Talk { at, resource, .. } = talk;
        let channel: &Channel = self.channel(talk)?;
        if channel.closed().is_some() {
            return Err(at.panic(CLOSED));
        }
        let (number, is_rendezvous): (usize, bool) = (channel.next_number(), channel.is_rendezvous());
        let room: Option<Stamp> = channel.room_for(number);
        self.take_in(at, Location::slot(resource, number), message)?;
        let stamp: Stamp = self.ordering.release(at.thread);
        self.ordering.acquire(at.thread, room);
        self.channel(talk)?.send(message, stamp);
        self.emit(at, Action::Signal(resource, Signal::Send(self.store.scalar(message))));
        let delivery: Talk = Talk { operation: Operation::Deliver(number), ..talk };
        Ok(if is_rendezvous { Talked::Next(delivery) } else { Talked::Done(Value::Unit) })
    }

    fn receive(&mut self, talk: Talk, slot: Handle) -> Step<bool> {
        let Talk { at, resource, .. } = talk;
        let receipt: Stamp = self.ordering.release(at.thread);
        let channel: &mut Channel = self.channel(talk)?;
        let Some((number, message, sent)) = channel.receive(receipt) else {
            let closed: Option<Stamp> = channel.closed();
            self.ordering.acquire(at.thread, closed);
            self.emit(at, Action::Signal(resource, Signal::Drained));
            return Ok(false);
        };
        self.ordering.acquire(at.thread, Some(sent));
        self.emit(at, Action::Signal(resource, Signal::Receive(self.store.scalar(message))));
        self.give_out(at, Location::slot(resource, number), message)?;
        self.fill_slot(at, slot, message).map(|()| true)
    }

    fn lock_mutex(&mut self, Talk { at, resource, .. }: Talk, function: Value) -> Step<Entry<'p>> {
        let mutex: &mut Mutex = self.mutex(at, resource)?;
        if mutex.holder.is_some() || mutex.is_poisoned {
            return Err(at.panic(if mutex.is_poisoned { POISONED } else { LOCKED_TWICE }));
        }
        mutex.holder = Some(at.thread);
        let (content, unlocked): (Value, Option<Stamp>) = (mutex.content, mutex.unlocked);
        self.ordering.acquire(at.thread, unlocked);
        self.emit(at, Action::Signal(resource, Signal::Lock));
        let lent: Footprint = self.give_out(at, Location::slot(resource, 0), content)?;
        self.lend(at, function, &[content], vec![lent])
    }

    pub fn unlock_mutex(&mut self, at: At, resource: usize) -> Step<()> {
        let stamp: Stamp = self.ordering.release(at.thread);
        let mutex: &mut Mutex = self.mutex(at, resource)?;
        (mutex.holder, mutex.unlocked) = (None, Some(stamp));
        let content: Value = mutex.content;
        self.emit(at, Action::Signal(resource, Signal::Unlock));
        self.take_in(at, Location::slot(resource, 0), content)
    }

    /// A panic has ended `thread`, and with it each `lock` that it was in.
    pub fn unwind(&mut self, thread: usize, panic: &Panic) {
        self.panics.insert(thread, panic.clone());
        for shared in self.shared.values_mut() {
            if let Shared::Mutex(mutex) = shared
                && mutex.holder == Some(thread)
            {
                (mutex.holder, mutex.is_poisoned) = (None, true);
            }
        }
    }

    /// A read comes after the write that it sees.
    fn atomic(&mut self, Talk { at, resource, operation }: Talk) -> Step<Value> {
        let Some(&Shared::Atomic(old, written)) = self.shared.get(&resource) else {
            return Err(at.stuck(WRONG_ARGUMENTS));
        };
        let (new, result): (Option<Value>, Value) = match operation {
            Operation::Set(new) => (Some(new), Value::Unit),
            Operation::Add(amount) => (Some(Value::int(at.int(old)?.wrapping_add(amount))), old),
            Operation::CompareAndSet(expected, new) => {
                ((expected == old).then_some(new), Value::Bool(expected == old))
            }
            _ => (None, old),
        };
        if !matches!(operation, Operation::Set(_)) {
            self.ordering.acquire(at.thread, written);
        }
        let signal: Signal = match new {
            Some(new) => {
                let stamp: Stamp = self.ordering.release(at.thread);
                self.shared.insert(resource, Shared::Atomic(new, Some(stamp)));
                Signal::Store(self.store.scalar(new))
            }
            None => Signal::Load(self.store.scalar(old)),
        };
        self.emit(at, Action::Signal(resource, signal));
        Ok(result)
    }
}
