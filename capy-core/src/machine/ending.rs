//! Freeing and freezing, which go on into all that an object owns.

use super::step::{At, Step};
use super::trace::{Action, Location};
use super::value::{Handle, State, Value};
use super::world::World;
use crate::calculus::{Constructor, FieldKind};
use std::collections::HashSet;

impl World<'_> {
    /// `s-drop`. The objects in owned fields die with their owner, and so do its elements and nodes.
    pub fn free(&mut self, at: At, value: Value) -> Step<()> {
        // With each resource, the event that ends its holder.
        let mut pending: Vec<(Handle, Option<usize>)> = match value {
            Value::Case(..) => self.owned_objects(value).into_iter().map(|owned| (owned, None)).collect(),
            _ => vec![(at.handle(value)?, None)],
        };
        let mut ended: HashSet<usize> = HashSet::new();
        while let Some((handle, cause)) = pending.pop() {
            if !ended.insert(handle.resource) {
                continue;
            }
            let freed: usize = self.end(at, handle, cause)?;
            let guests = self.homes.guests(handle.resource).into_iter().filter(|guest| self.is_live(*guest));
            pending.extend(guests.map(|guest| (Handle::to(guest), Some(freed))));
            pending.extend(self.owned_objects(Value::Resource(handle)).into_iter().map(|owned| {
                let is_arena: bool = self.store.mutables[owned.resource].constructor == Constructor::Arena;
                (owned, cause.or(is_arena.then_some(freed)))
            }));
        }
        Ok(())
    }

    /// Frees one resource, and gives the event that the user would blame.
    pub fn end(&mut self, at: At, handle: Handle, cause: Option<usize>) -> Step<usize> {
        let location: Location = Location::whole(handle.resource);
        let freed: usize = self.access(at, handle, location, Action::Free(location))?;
        self.events[freed].is_inner |= cause.is_some();
        self.store.mutables[handle.resource].state = State::Dead(cause.unwrap_or(freed));
        Ok(cause.unwrap_or(freed))
    }

    fn is_live(&self, resource: usize) -> bool {
        self.store.mutables[resource].state == State::Live
    }

    /// The objects in the fields that `value` owns for good, and in those of the enums there.
    fn owned_objects(&self, value: Value) -> Vec<Handle> {
        let (mut pending, mut objects): (Vec<Value>, Vec<Handle>) = (vec![value], Vec::new());
        let mut seen: HashSet<Value> = HashSet::new();
        while let Some(whole) = pending.pop() {
            for part in self.tracked_parts(whole).into_iter().filter(|part| part.names.is_none()) {
                match (part.kind, part.value) {
                    (FieldKind::Owned, Value::Case(..)) if seen.insert(part.value) => {
                        pending.push(part.value)
                    }
                    (FieldKind::Owned, Value::Resource(owned)) if !owned.is_reader => objects.push(owned),
                    (FieldKind::Borrowed, Value::Resource(arena))
                        if self.store.mutables[arena.resource].constructor == Constructor::Arena =>
                    {
                        objects.push(arena);
                    }
                    _ => {}
                }
            }
        }
        objects
    }

    /// Nothing that `value` reaches or holds may change from now on.
    pub fn freeze(&mut self, at: At, value: Value) -> Step<Value> {
        if !matches!(value, Value::Case(..)) {
            at.handle(value)?;
        }
        let reached = self.reach(value).resources().into_iter().rev();
        let mut pending: Vec<(usize, Option<usize>)> = reached.map(|resource| (resource, None)).collect();
        while let Some((resource, cause)) = pending.pop() {
            if matches!(self.store.mutables[resource].state, State::Frozen(_)) {
                continue;
            }
            let location: Location = Location::whole(resource);
            let event: usize = self.access(at, Handle::to(resource), location, Action::Freeze(location))?;
            self.events[event].is_inner |= cause.is_some();
            let frozen: usize = cause.unwrap_or(event);
            self.store.mutables[resource].state = State::Frozen(frozen);
            let guests = self.homes.guests(resource).into_iter().filter(|guest| self.is_live(*guest));
            pending.extend(guests.map(|guest| (guest, Some(frozen))));
        }
        Ok(value.reader())
    }
}
