//! The primitives that move values without a copy: slots, and those that consume a sequence.

use super::footprint::Footprint;
use super::step::{At, Step};
use super::trace::Location;
use super::value::{Answer, Handle, Mutable, Value};
use super::world::World;
use crate::calculus::{Constructor, Mode};

impl World<'_> {
    /// A slot is in no trace: it stands for a variable, which no second thread can write.
    pub fn fill_slot(&mut self, at: At, slot: Handle, value: Value) -> Step<()> {
        let home: Location = Location::slot(slot.resource, 0);
        self.authorize(at, home, Mode::Write)?;
        self.store.mutables[slot.resource].slots = vec![value];
        // Nothing frees or freezes a slot, so only the guards ask what it holds.
        if self.guards.is_some() { self.take_in(at, home, value) } else { Ok(()) }
    }

    pub fn empty_slot(&mut self, at: At, slot: Handle) -> Step<Answer> {
        let home: Location = Location::slot(slot.resource, 0);
        self.authorize(at, home, Mode::Write)?;
        let content: Option<Value> = self.store.mutables[slot.resource].slots.pop();
        let value: Value = content.ok_or_else(|| at.panic("the slot is empty"))?;
        if self.guards.is_none() {
            return Ok(value.into());
        }
        Ok(Answer { value, roots: self.fresh_roots(at, home, value)? })
    }

    /// Takes `value` out of `home`. It has a root if it was `own` there.
    fn fresh_roots(&mut self, at: At, home: Location, value: Value) -> Step<Vec<Footprint>> {
        let root: Footprint = self.give_out(at, home, value)?;
        Ok(self.store.mutables[home.resource].has_own_elements().then_some(root).into_iter().collect())
    }

    /// Ends an array or a buffer, and gives its elements to a new one.
    pub fn convert(&mut self, at: At, old: Handle, constructor: Constructor) -> Step<Answer> {
        self.end(at, old, None)?;
        let Mutable { types, .. } = &self.store.mutables[old.resource];
        let new: usize = self.make(at, constructor, types.clone(), self.store.window(old).to_vec());
        self.homes.transfer(old.resource, new);
        Ok(self.answer(new))
    }

    /// The user's buffer ends here. One of the library's is its own rest, so that taking all costs linear time.
    pub fn take_last(&mut self, at: At, mut buffer: Handle) -> Step<Answer> {
        if !self.store.mutables[buffer.resource].is_inner {
            buffer = at.handle(self.convert(at, buffer, Constructor::Buffer)?.value)?;
        }
        let (slot, last): (usize, Value) = self.pop(at, buffer)?;
        let mut roots: Vec<Footprint> = self.fresh_roots(at, Location::slot(buffer.resource, slot), last)?;
        roots.push(self.ownership(buffer.resource));
        Ok(Answer { value: self.store.tuple(vec![last, Value::Resource(buffer)]), roots })
    }

    /// Shortens a buffer, and gives the position and the value of what was last.
    pub fn pop(&mut self, at: At, buffer: Handle) -> Step<(usize, Value)> {
        let last: Option<usize> = self.size(at, buffer)?.checked_sub(1);
        let last: usize = last.ok_or_else(|| at.panic("the buffer is empty"))?;
        let value: Value = self.load(at, buffer, last)?;
        self.resize(at, buffer, last).map(|()| (last, value))
    }
}
