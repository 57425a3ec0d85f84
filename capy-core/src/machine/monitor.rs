//! Every event passes through here, to be traced and checked.

use super::footprint::ALL_SLOTS;
use super::step::{At, Step};
use super::trace::{Action, Event, Fault, Location, Origin, Part, Thread};
use super::value::{Answer, Handle, Mutable, State, TypeArgument, Value, append};
use super::world::World;
use crate::calculus::{Constructor, Literal, Mode};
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

    /// `s-alloc`. Gives the new resource.
    pub fn make(
        &mut self,
        at: At,
        constructor: Constructor,
        types: Vec<TypeArgument>,
        slots: Vec<Value>,
    ) -> usize {
        let made: Mutable = Mutable {
            constructor,
            types,
            slots,
            history: Vec::new(),
            places: Vec::new(),
            state: State::Live,
            name: None,
            named: 0,
            span: at.span,
            is_inner: at.is_in_library || matches!(constructor, Constructor::Slot | Constructor::Arena),
        };
        let resource: usize = append(&mut self.store.mutables, made);
        self.homes.add();
        for slot in 0..self.store.mutables[resource].slots.len() {
            self.mark(Location::slot(resource, slot), true);
        }
        self.emit(at, Action::Alloc(Location::whole(resource)));
        resource
    }

    /// A new resource, with its root.
    pub fn answer(&self, resource: usize) -> Answer {
        Answer { value: Value::Resource(Handle::to(resource)), roots: vec![self.ownership(resource)] }
    }

    /// If `slot` owns its content, notes that the content comes to it or leaves it.
    fn mark(&mut self, slot: Location, is_coming: bool) {
        let (holder, Part::Slot(index)) = (&self.store.mutables[slot.resource], slot.part) else { return };
        let Some(&content) = holder.slots.get(index) else { return };
        // A mutex or its like has no owner. With no name of its own, it goes by where it was put.
        if let Value::Shared(shared) = content {
            let is_nameless: bool = match (&self.store.mutables[shared].name, holder.constructor) {
                (Some(name), Constructor::Class(class)) => self.program.classes[class.0]
                    .fields
                    .get(index)
                    .is_some_and(|field| field.name.text == *name),
                (name, _) => name.is_none(),
            };
            if is_nameless && is_coming {
                self.place(content, Some(slot));
            }
            return;
        }
        let owns: bool = match holder.constructor {
            Constructor::Class(class) => {
                self.program.classes[class.0].fields.get(index).is_some_and(|field| {
                    field.kind.is_owned()
                        || field.ty.as_object().is_some_and(|object| object.constructor == Constructor::Arena)
                })
            }
            _ => holder.has_own_elements(),
        };
        // In a swap, the content has come to its new slot before it leaves the old one.
        let has_moved_on: bool = matches!(content, Value::Resource(handle)
            if self.store.mutables[handle.resource].places.last().is_some_and(|(_, place)| *place != Some(slot)));
        if owns && (is_coming || !has_moved_on) {
            self.place(content, is_coming.then_some(slot));
        }
    }

    /// Traces an access, and stops at one that a real machine could not make safely.
    pub fn access(&mut self, at: At, handle: Handle, location: Location, action: Action) -> Step<usize> {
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
        self.check_slot(at, location, value).map(|()| value)
    }

    /// `s-write`
    pub fn save(&mut self, at: At, handle: Handle, slot: usize, value: Value) -> Step<()> {
        let location: Location =
            Location { resource: handle.resource, part: Part::Slot(handle.start + slot) };
        self.access(at, handle, location, Action::Write(location, self.store.scalar(value)))?;
        self.mark(location, false);
        let slots: &mut [Value] = &mut self.store.mutables[handle.resource].slots;
        *slots.get_mut(handle.start + slot).ok_or_else(|| at.stuck("no such slot"))? = value;
        self.mark(location, true);
        Ok(())
    }

    pub fn size(&mut self, at: At, handle: Handle) -> Step<usize> {
        let size: usize = self.store.window(handle).len();
        let location: Location = Location { resource: handle.resource, part: Part::Size };
        let read: usize =
            self.access(at, handle, location, Action::Read(location, Some(Literal::Int(size as i64))))?;
        // The library cuts an array into runs that the user never sees.
        self.events[read].is_inner |= at.is_in_library && handle.end != ALL_SLOTS.end;
        Ok(size)
    }

    pub fn resize(&mut self, at: At, buffer: Handle, size: usize) -> Step<()> {
        let location: Location = Location { resource: buffer.resource, part: Part::Size };
        self.access(at, buffer, location, Action::Write(location, Some(Literal::Int(size as i64))))?;
        for slot in size..self.store.mutables[buffer.resource].slots.len() {
            self.mark(Location::slot(buffer.resource, slot), false);
        }
        self.store.mutables[buffer.resource].slots.resize(size, Value::Unit);
        Ok(())
    }
}
