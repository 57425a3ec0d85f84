//! Finds the footprint of a value or a capture set.

use super::footprint::{Footprint, Region};
use super::value::{Binding, Closure, Handle, State, TypeArgument, Value};
use super::world::World;
use crate::calculus::{Capability, Captures, Class, Field, FieldDecl, FieldKind, Mode, Shape};
use crate::limits::with_deep_stack;
use std::collections::HashSet;

/// A tracked field of an instance, or an `own` field of a case.
pub struct TrackedPart<'w> {
    pub index: usize,
    pub kind: FieldKind,
    pub value: Value,
    /// What its type argument names, which is no part of the object.
    pub names: Option<&'w Footprint>,
}

/// The argument of the type parameter that is the type of `field`, if one is.
pub fn field_argument<'t>(
    class: &Class,
    field: &FieldDecl,
    types: &'t [TypeArgument],
) -> Option<&'t TypeArgument> {
    let Shape::Var(var) = field.ty.owned().unwrap_or(&field.ty).shape else { return None };
    types.get(class.types.iter().position(|param| param.var == var)?)
}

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
                Some(Binding::Value(value, _)) => self.path(*value, &path.fields, mode),
                Some(Binding::Type(_)) | None => {}
            }
        }
    }

    /// A field that can be assigned, or is not tracked, stands for its own slot. Any other, for its value.
    fn path(&mut self, value: Value, fields: &[Field], mut mode: Mode) {
        let Some((&Field { class, index }, rest)) = fields.split_first() else {
            return self.pending.push((value, mode));
        };
        let world: &World<'_> = self.world;
        let part: Option<TrackedPart<'_>> =
            world.tracked_parts(value).into_iter().find(|part| part.index == index);
        if let Value::Resource(handle) = value {
            mode = through(handle, mode);
            let is_var: bool = part.as_ref().is_some_and(|part| part.kind.is_var());
            if part.is_none() || is_var && rest.is_empty() {
                return self.add(Region::new(handle.resource, index..index + 1, mode));
            }
            if is_var {
                let history = world.store.mutables[handle.resource].history.iter();
                return history
                    .filter(|(at, _)| *at == index)
                    .for_each(|(_, old)| self.path(*old, rest, mode));
            }
        }
        match part.filter(|_| !matches!(value, Value::Case(actual, ..) if actual != class)) {
            Some(part) if rest.is_empty() => self.part(&part, mode),
            Some(part) => self.path(part.value, rest, mode),
            None => {}
        }
    }

    fn part(&mut self, part: &TrackedPart<'_>, mode: Mode) {
        match part.names {
            Some(names) => {
                let owned: Footprint = with_deep_stack(|| self.world.reach_without(part.value, names));
                owned.regions().iter().for_each(|region| self.add(region.qualified(mode)));
            }
            None => self.pending.push((part.value, mode)),
        }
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
            // What an owned `var` field holds comes with its slot.
            let parts: Vec<TrackedPart<'_>> = world.tracked_parts(value);
            parts.iter().filter(|part| !part.kind.is_var()).for_each(|part| self.part(part, mode));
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

    pub fn tracked_parts(&self, value: Value) -> Vec<TrackedPart<'_>> {
        let (class, start, values): (&Class, usize, &[Value]) = match (value, self.store.instance(value)) {
            (Value::Case(class, case, fields), _) => {
                let class: &Class = &self.program.classes[class.0];
                (class, class.cases[case].fields.start, &self.store.tuples[fields])
            }
            (_, Some((class, values))) => (&self.program.classes[class.0], 0, values),
            _ => return Vec::new(),
        };
        let part = |((index, field), inner): ((usize, &FieldDecl), &Value)| {
            let argument: Option<&TypeArgument> = field_argument(class, field, self.store.types(value));
            let is_own: bool = field.ty.owned().is_some() || argument.is_some_and(|argument| argument.is_own);
            let kind: FieldKind = match value {
                Value::Case(..) if is_own => FieldKind::Owned,
                Value::Case(..) => FieldKind::Pure,
                _ => field.kind,
            };
            let names: Option<&Footprint> = argument.and_then(|argument| argument.names.as_ref());
            kind.is_tracked().then_some(TrackedPart { index, kind, value: *inner, names })
        };
        class.fields.iter().enumerate().skip(start).zip(values).filter_map(part).collect()
    }

    /// What a value of type `T^` reaches besides what the argument of `T` names.
    pub fn owned_reach(&self, value: Value, argument: Option<&TypeArgument>) -> Footprint {
        match argument.and_then(|argument| argument.names.as_ref()) {
            Some(names) => self.reach_without(value, names),
            None => self.reach(value),
        }
    }

    /// A machine without guards does not know what is named, and so claims none of it.
    fn reach_without(&self, value: Value, names: &Footprint) -> Footprint {
        if self.guards.is_none() {
            return Footprint::default();
        }
        let is_owned = |region: &Region| !names.covers(&self.homes, region.location(), Mode::Read);
        Footprint::new(self.reach(value).regions().iter().copied().filter(is_owned).collect())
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
        let mut walk: Walk<'_, 'p> = Walk { regions: vec![handle.region(Mode::Write)], ..self.walk() };
        let parts: Vec<TrackedPart<'_>> = self.tracked_parts(Value::Resource(handle));
        parts
            .iter()
            .filter(|part| part.kind == FieldKind::Owned)
            .for_each(|part| walk.part(part, Mode::Write));
        walk.finish()
    }
}
