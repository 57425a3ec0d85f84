//! Every event passes through here, to be traced and checked.

use super::step::{At, Step};
use super::trace::{Action, Event, Fault, Location, Origin, Part, Thread};
use super::value::{Answer, Handle, Mutable, State, Value, append};
use super::world::World;
use crate::calculus::{Constructor, FieldKind, Literal, Mode};
use crate::span::Span;

impl World<'_> {
    pub fn emit(&mut self, at: At, action: Action) -> usize {
        let is_inner: bool = action.location().is_some_and(|Location { resource, part }| {
            self.store.mutables[resource].is_inner
                || part != Part::Whole && self.is_library_instance(resource)
        });
        append(&mut self.events, Event { thread: at.thread, span: at.span, action, is_inner })
    }

    /// Starts a thread, and gives its place.
    pub fn fork(&mut self, at: At, origin: fn(usize) -> Origin, span: Span) -> At {
        let span: Span = at.on(span).span;
        let thread: usize = append(&mut self.threads, Thread { origin: origin(at.thread), span });
        self.ordering.fork(at.thread);
        self.emit(at, Action::Fork(thread));
        At { thread, span, ..at }
    }

    pub fn join(&mut self, at: At, ended: usize) {
        self.ordering.join(at.thread, ended);
        self.emit(at, Action::Join(ended));
    }

    /// `s-alloc`
    pub fn allocate(&mut self, at: At, constructor: Constructor, slots: Vec<Value>) -> Answer {
        let made: Mutable = Mutable {
            constructor,
            slots,
            state: State::Live,
            name: None,
            span: at.span,
            is_inner: at.is_in_library,
        };
        let resource: usize = append(&mut self.store.mutables, made);
        self.emit(at, Action::Alloc(Location::whole(resource)));
        Answer { value: Value::Resource(Handle::to(resource)), roots: vec![self.ownership(resource)] }
    }

    /// Traces an access, and stops at one that a real machine could not make safely.
    fn access(&mut self, at: At, handle: Handle, location: Location, action: Action) -> Step<usize> {
        let (writes, mode): (bool, Mode) = match action {
            Action::Write(..) => (true, Mode::Write),
            Action::Free(_) => (true, Mode::Consume),
            Action::Freeze(_) => (false, Mode::Consume),
            _ => (false, Mode::Read),
        };
        self.spend(1)?;
        let access: usize = self.emit(at, action);
        let fault: Option<Fault> = match self.store.mutables[handle.resource].state {
            State::Dead(freed) => Some(Fault::UseAfterFree { freed, access }),
            State::Frozen(frozen) if writes => Some(Fault::WriteAfterFreeze { frozen, access }),
            _ if writes && handle.is_reader => Some(Fault::WriteThroughReader { access }),
            _ => (self.ordering.access(at.thread, access, location, writes))
                .map(|first| Fault::Race { first, second: access }),
        };
        match fault {
            Some(fault) => Err(fault.into()),
            // An exhausted search for races has vouched for nothing, and `spend` stops the run.
            None => self.spend(0).and_then(|()| self.authorize(at, location, mode)).map(|()| access),
        }
    }

    /// `s-read`. The slot counts from the start of what `handle` sees.
    pub fn load(&mut self, at: At, handle: Handle, slot: usize) -> Step<Value> {
        let value: Value = *self.store.window(handle).get(slot).ok_or_else(|| at.stuck("no such slot"))?;
        let location: Location =
            Location { resource: handle.resource, part: Part::Slot(handle.start + slot) };
        self.access(at, handle, location, Action::Read(location, self.store.scalar(value)))?;
        Ok(value)
    }

    /// `s-write`
    pub fn save(&mut self, at: At, handle: Handle, slot: usize, value: Value) -> Step<()> {
        let location: Location =
            Location { resource: handle.resource, part: Part::Slot(handle.start + slot) };
        self.access(at, handle, location, Action::Write(location, self.store.scalar(value)))?;
        let slots: &mut [Value] = &mut self.store.mutables[handle.resource].slots;
        *slots.get_mut(handle.start + slot).ok_or_else(|| at.stuck("no such slot"))? = value;
        Ok(())
    }

    pub fn size(&mut self, at: At, handle: Handle) -> Step<usize> {
        let size: usize = self.store.window(handle).len();
        let location: Location = Location { resource: handle.resource, part: Part::Size };
        self.access(at, handle, location, Action::Read(location, Some(Literal::Int(size as i64))))?;
        Ok(size)
    }

    pub fn resize(&mut self, at: At, buffer: Handle, size: usize) -> Step<()> {
        let location: Location = Location { resource: buffer.resource, part: Part::Size };
        self.access(at, buffer, location, Action::Write(location, Some(Literal::Int(size as i64))))?;
        self.store.mutables[buffer.resource].slots.resize(size, Value::Unit);
        Ok(())
    }

    /// `s-drop`. The objects in owned fields die with their owner.
    pub fn free(&mut self, at: At, handle: Handle) -> Step<()> {
        let mut pending: Vec<Handle> = vec![handle];
        while let Some(handle) = pending.pop() {
            let location: Location = Location::whole(handle.resource);
            let freed: usize = self.access(at, handle, location, Action::Free(location))?;
            self.store.mutables[handle.resource].state = State::Dead(freed);
            for (field, value) in self.fields(Value::Resource(handle)) {
                if let (FieldKind::Owned, Value::Resource(owned @ Handle { is_reader: false, .. })) =
                    (field.kind, value)
                {
                    pending.push(owned);
                }
            }
        }
        Ok(())
    }

    /// Nothing that `handle` reaches may change from now on.
    pub fn freeze(&mut self, at: At, handle: Handle) -> Step<Value> {
        for resource in self.reach(Value::Resource(handle)).resources() {
            let location: Location = Location::whole(resource);
            let frozen: usize = self.access(at, Handle::to(resource), location, Action::Freeze(location))?;
            self.store.mutables[resource].state = State::Frozen(frozen);
        }
        Ok(Value::Resource(handle).reader())
    }
}
