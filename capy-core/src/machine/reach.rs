//! Finds the footprint of a value or a capture set.

use super::footprint::{Footprint, Region};
use super::value::{Binding, Closure, Handle, State, Value};
use super::world::World;
use crate::calculus::{Capability, Captures, FieldDecl, FieldKind, Mode};
use std::collections::HashSet;

/// Gathers a footprint without recursion.
struct Walk<'w, 'p> {
    world: &'w World<'p>,
    regions: Vec<Region>,
    pending: Vec<(Value, Mode)>,
}

impl Walk<'_, '_> {
    fn add(&mut self, region: Region) {
        // What is frozen is pure: anyone may read it, and the monitor lets no one write it.
        if !matches!(self.world.store.mutables[region.resource].state, State::Frozen(_)) {
            self.regions.push(region);
        }
    }

    fn set(&mut self, set: &Captures, scope: usize, mode: Mode) {
        for Capability { path, mode: own } in set {
            let mode: Mode = mode.qualify(*own);
            match self.world.store.lookup(scope, path.var) {
                Some(Binding::Root(footprint)) => {
                    for region in footprint.regions() {
                        self.add(region.qualified(mode));
                    }
                }
                Some(Binding::Value(value)) => {
                    self.path(*value, path.fields.iter().map(|field| field.index), mode)
                }
                None => {}
            }
        }
    }

    /// A tracked field stands for what its value reaches, and any other for its own slot.
    fn path(&mut self, mut value: Value, indices: impl Iterator<Item = usize>, mut mode: Mode) {
        for index in indices {
            let Some((field, inner)) = self.world.fields(value).nth(index) else { return };
            if let Value::Resource(handle) = value {
                mode = through(handle, mode);
                if !field.kind.is_tracked() {
                    return self.add(Region::new(handle.resource, index..index + 1, mode));
                }
            }
            value = inner;
        }
        self.pending.push((value, mode));
    }

    fn finish(mut self) -> Footprint {
        let (world, mut seen): (&World<'_>, HashSet<(Value, Mode)>) = (self.world, HashSet::new());
        while let Some((value, mut mode)) = self.pending.pop() {
            if !seen.insert((value, mode)) {
                continue;
            }
            match value {
                Value::Tuple(parts) => {
                    self.pending.extend(world.store.tuples[parts].iter().map(|part| (*part, mode)));
                }
                Value::Closure(closure) => {
                    let Closure { function, scope } = world.store.closures[closure];
                    self.set(&function.captures, scope, mode);
                }
                Value::Resource(handle) => {
                    mode = through(handle, mode);
                    self.add(handle.region(mode));
                }
                _ => {}
            }
            let tracked = world.fields(value).filter(|(field, _)| field.kind.is_tracked());
            self.pending.extend(tracked.map(|(_, inner)| (inner, mode)));
        }
        Footprint::new(self.regions)
    }
}

fn through(handle: Handle, mode: Mode) -> Mode {
    if handle.is_reader { mode.qualify(Mode::Read) } else { mode }
}

impl<'p> World<'p> {
    fn walk(&self) -> Walk<'_, 'p> {
        Walk { world: self, regions: Vec::new(), pending: Vec::new() }
    }

    /// The fields of an instance, with their values. Any other value has none.
    pub fn fields(&self, value: Value) -> impl Iterator<Item = (&'p FieldDecl, Value)> {
        let (fields, values): (&'p [FieldDecl], &[Value]) = match self.store.instance(value) {
            Some((class, values)) => (&self.program.classes[class.0].fields, values),
            None => (&[], &[]),
        };
        fields.iter().zip(values.iter().copied())
    }

    /// What a value gives access to. A closure is taken at its word, and a cell's content does not count.
    pub fn reach(&self, value: Value) -> Footprint {
        Walk { pending: vec![(value, Mode::Write)], ..self.walk() }.finish()
    }

    /// What `set`, qualified by `mode`, stands for in `scope`.
    pub fn footprint(&self, set: &Captures, scope: usize, mode: Mode) -> Footprint {
        if self.guards.is_none() || set.is_empty() {
            return Footprint::default();
        }
        let mut walk: Walk<'_, 'p> = self.walk();
        walk.set(set, scope, mode);
        walk.finish()
    }

    /// What the root of a new resource stands for: the resource and its owned fields.
    pub fn ownership(&self, resource: usize) -> Footprint {
        if self.guards.is_none() {
            return Footprint::default();
        }
        let handle: Handle = Handle::to(resource);
        let owned = self.fields(Value::Resource(handle)).filter(|(field, _)| field.kind == FieldKind::Owned);
        let pending: Vec<(Value, Mode)> = owned.map(|(_, value)| (value, Mode::Write)).collect();
        Walk { world: self, regions: vec![handle.region(Mode::Write)], pending }.finish()
    }
}
