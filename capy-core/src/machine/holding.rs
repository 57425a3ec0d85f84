//! How values enter and leave `own` slots, and the invariant that a guarded machine holds them to:
//! what a slot owns is reached through that slot alone.

use super::footprint::Footprint;
use super::guards::broken;
use super::reach::field_argument;
use super::step::{At, Step};
use super::trace::{Location, Part, Rule};
use super::value::{Handle, Value};
use super::world::World;
use crate::calculus::{Constructor, FieldKind, Var};

impl World<'_> {
    /// What `value` brings with it into the slot `home`. That is nothing, unless the slot owns its content.
    fn brought(&self, home: Location, value: Value) -> Footprint {
        let holder = &self.store.mutables[home.resource];
        match (holder.constructor, home.part) {
            (Constructor::Class(class), Part::Slot(index)) => {
                let class = &self.program.classes[class.0];
                let is_node: bool = self.is_node(home.resource);
                let field = class.fields.get(index).filter(|field| match field.kind {
                    FieldKind::Owned => is_node,
                    kind => kind == FieldKind::OwnedVar,
                });
                field.map_or_else(Footprint::default, |field| {
                    self.owned_reach(value, field_argument(class, field, &holder.types))
                })
            }
            (Constructor::Class(_), _) => Footprint::default(),
            (constructor, _) => match holder.types.last() {
                Some(element) if element.is_own || constructor == Constructor::Mutex => {
                    self.owned_reach(value, Some(element))
                }
                _ => Footprint::default(),
            },
        }
    }

    /// Those of `brought` that no other of them holds.
    fn unheld(&self, brought: &Footprint) -> Vec<usize> {
        let all: Vec<usize> = brought.resources();
        let is_held = |resource: &usize| {
            self.homes.around(*resource).any(|home| all.binary_search(&home.resource).is_ok())
        };
        all.iter().copied().filter(|resource| !is_held(resource)).collect()
    }

    /// Stores `value` at `home`. If the slot owns its content, every alias of `value` ends here.
    pub fn take_in(&mut self, at: At, home: Location, value: Value) -> Step<()> {
        let brought: Footprint = self.brought(home, value);
        if self.guards.is_some() {
            let holders: Vec<usize> = self.homes.around(home.resource).map(|outer| outer.resource).collect();
            for resource in brought.resources() {
                let is_here: bool = self.homes.around(resource).any(|old| old.resource == home.resource);
                if is_here || resource == home.resource || holders.contains(&resource) {
                    return Err(broken(Rule::Ownership, at.span, resource));
                }
            }
            self.give_up(at, &brought)?;
        }
        self.unheld(&brought).into_iter().for_each(|resource| self.homes.store(resource, home));
        Ok(())
    }

    /// Puts `value` at `home` and consumes nothing: it is moved within its holder, or the holder is new.
    pub fn settle(&mut self, home: Location, value: Value) {
        let brought: Footprint = self.brought(home, value);
        self.unheld(&brought).into_iter().for_each(|resource| self.homes.settle(resource, home));
    }

    /// Takes `value` out of `home` for good, and gives what its new root stands for.
    pub fn give_out(&mut self, at: At, home: Location, value: Value) -> Step<Footprint> {
        self.check_slot(at, home, value)?;
        let brought: Footprint = self.brought(home, value);
        self.unheld(&brought).into_iter().for_each(|resource| self.homes.release(resource));
        Ok(brought)
    }

    /// All that `value` reaches is still held by `home`, where it was found.
    pub fn check_slot(&self, at: At, home: Location, value: Value) -> Step<()> {
        if self.guards.is_none() {
            return Ok(());
        }
        let mut brought = self.brought(home, value).resources().into_iter();
        match brought.find(|resource| !self.homes.around(*resource).any(|outer| outer == home)) {
            Some(shared) => Err(broken(Rule::Ownership, at.span, shared)),
            None => Ok(()),
        }
    }

    /// The value of `var`, which is about to be read or written. It must be no alias from before it was stored.
    pub fn subject(&self, at: At, var: Var) -> Step<Value> {
        let value: Value = self.value(at, var)?;
        if let (Some(_), Value::Resource(Handle { resource, .. })) = (&self.guards, value) {
            // A closure goes into a holder with all that it captures, so its names are as new as its call.
            let named: usize = self.store.bound_at(at.scope, var).max(at.entered);
            if self.homes.stored_since(resource) > named {
                return Err(broken(Rule::Ownership, at.span, resource));
            }
        }
        Ok(value)
    }
}
