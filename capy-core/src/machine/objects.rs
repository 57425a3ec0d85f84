//! Instances and nodes: making them, and reading and writing their fields.

use super::step::{At, Step};
use super::trace::{Action, Fault, Location, Part};
use super::value::{Answer, Handle, TypeArgument, Value};
use super::world::World;
use crate::calculus::{ClassId, Constructor, Field, FieldKind, NodeField, Path, Shape};

impl World<'_> {
    pub fn construct(
        &mut self,
        at: At,
        class: ClassId,
        types: Vec<TypeArgument>,
        fields: Vec<Value>,
    ) -> Answer {
        if !self.program.classes[class.0].mutable {
            return Value::Record(class, self.store.fields(types, fields)).into();
        }
        let resource: usize = self.make(at, Constructor::Class(class), types, fields.clone());
        for (index, value) in fields.into_iter().enumerate() {
            self.settle(Location::slot(resource, index), value);
            self.remember(resource, index, value);
        }
        self.answer(resource)
    }

    /// Keeps what goes into an owned `var` field, since a path through it means all that ever was there.
    fn remember(&mut self, resource: usize, index: usize, value: Value) {
        let field = self.fields(Value::Resource(Handle::to(resource))).nth(index);
        if field.is_some_and(|(field, _)| field.kind == FieldKind::OwnedVar) && self.guards.is_some() {
            self.store.mutables[resource].history.push((index, value));
        }
    }

    /// `is_whole` if the fields are all of a path, whose last one is then read.
    pub fn select(&mut self, at: At, mut value: Value, fields: &[Field], is_whole: bool) -> Step<Value> {
        let mut is_reader: bool = false;
        for (position, Field { class, index }) in fields.iter().enumerate() {
            let is_of_class: bool = self.store.instance(value).is_some_and(|(actual, _)| actual == *class);
            let found = self.fields(value).nth(*index).filter(|_| is_of_class);
            let (field, inner) = found.ok_or_else(|| at.stuck("no such field"))?;
            if let Value::Resource(owner @ Handle { is_reader: owner_is_reader, .. }) = value {
                is_reader |= owner_is_reader;
                // Following a tracked field needs its owner alive, but uses no capability.
                let is_read: bool = field.kind.is_var() && is_whole && position + 1 == fields.len();
                let is_followed: bool = field.kind.is_tracked() && !is_read;
                // An arena ends with its owner, so the access to a node will tell if that is gone.
                if !matches!(inner, Value::Resource(arena) if self.is_hidden(arena.resource)) {
                    self.load(if is_followed { At { guard: None, ..at } } else { at }, owner, *index)?;
                }
            }
            // What a type names keeps its own permission, whatever that of the container.
            let is_part: bool = field.kind.is_tracked() && !matches!(field.ty.shape, Shape::Var(_));
            value = if is_reader && is_part { inner.reader() } else { inner };
        }
        Ok(value)
    }

    pub fn assign(&mut self, at: At, path: &Path, value: Value) -> Step<()> {
        let (last, before) = path.fields.split_last().ok_or_else(|| at.stuck("no field to assign"))?;
        let owner: Handle = at.handle(self.select(at, self.subject(at, path.var)?, before, false)?)?;
        self.put(at, owner, last.index, value)?;
        self.remember(owner.resource, last.index, value);
        Ok(())
    }

    /// Writes a slot, which takes `value` in if it owns its content.
    pub fn put(&mut self, at: At, holder: Handle, slot: usize, value: Value) -> Step<()> {
        self.save(at, holder, slot, value)?;
        self.take_in(at, Location::slot(holder.resource, holder.start + slot), value)
    }

    pub fn new_node(
        &mut self,
        at: At,
        arena: Handle,
        class: ClassId,
        types: Vec<TypeArgument>,
        fields: Vec<Value>,
    ) -> Step<Value> {
        let growth: Location = Location { resource: arena.resource, part: Part::Size };
        self.access(at, arena, growth, Action::Write(growth, None))?;
        let node: usize = self.make(at, Constructor::Class(class), types, fields.clone());
        let slot: usize = self.store.mutables[arena.resource].slots.len();
        self.store.mutables[arena.resource].slots.push(Value::Node(node));
        self.homes.settle(node, Location::slot(arena.resource, slot));
        self.place(Value::Node(node), Some(Location::slot(arena.resource, slot)));
        for (index, value) in fields.into_iter().enumerate() {
            self.take_in(at, Location::slot(node, index), value)?;
        }
        Ok(Value::Node(node))
    }

    /// The node of `place`, at the permission of its arena.
    fn node(&mut self, at: At, place: NodeField) -> Step<Handle> {
        let arena: Handle = at.handle(self.subject(at, place.arena)?)?;
        let Value::Node(node) = self.value(at, place.node)? else { return Err(at.stuck("not a node")) };
        if self.store.mutables[node].constructor != Constructor::Class(place.field.class) {
            return Err(at.stuck("no such field"));
        }
        if self.homes.of(node).is_none_or(|home| home.resource != arena.resource) {
            let access: usize = self.emit(at, Action::Read(Location::slot(node, place.field.index), None));
            return Err(Fault::ForeignNode { access, arena: arena.resource }.into());
        }
        Ok(Handle { is_reader: arena.is_reader, ..Handle::to(node) })
    }

    pub fn select_node(&mut self, at: At, place: NodeField) -> Step<Value> {
        let node: Handle = self.node(at, place)?;
        let value: Value = self.load(at, node, place.field.index)?;
        let field = &self.program.classes[place.field.class.0].fields[place.field.index];
        let is_part: bool = field.kind.is_tracked() && !matches!(field.ty.shape, Shape::Var(_));
        Ok(if node.is_reader && is_part { value.reader() } else { value })
    }

    pub fn assign_node(&mut self, at: At, place: NodeField, value: Value) -> Step<()> {
        let node: Handle = self.node(at, place)?;
        self.put(at, node, place.field.index, value)
    }
}
