//! Nodes. One is only an address, and each access goes through the arena that its type names.

use super::context::Context;
use super::{Fault, Judgment, Typing, require};
use crate::calculus::{
    Captures, Class, ClassId, ClassKind, Constructor, FieldDecl, FieldKind, Mode, NodeField, Object, Path,
    Substitution, Type, Var,
};

impl<'p> Context<'p> {
    /// What an arena captures, and whether it is read-only.
    fn arena(&self, arena: Var) -> Judgment<(Captures, bool)> {
        let ty: &Type = self.var(arena)?;
        let object: Option<&Object> =
            ty.as_object().filter(|object| object.constructor == Constructor::Arena);
        Ok((ty.captures.clone(), object.ok_or(Fault::new("node", "the subject is an arena"))?.is_read_only()))
    }

    fn writable_arena(&self, arena: Var) -> Judgment<Captures> {
        let (captures, is_read_only): (Captures, bool) = self.arena(arena)?;
        require(!is_read_only, "node", "the arena is read-write").map(|()| captures)
    }

    pub(super) fn new_node(
        &mut self,
        arena: Var,
        id: ClassId,
        args: &[Type],
        values: &[Var],
    ) -> Judgment<Typing> {
        let class: &Class = self.class(id)?;
        require(class.kind == ClassKind::Node && self.declared[id.0], "node", "the inner class is declared")?;
        require(values.len() == class.fields.len(), "node", "each field gets one value")?;
        let homes: Vec<(Path, Path)> = vec![(Path::of(Var::THIS), self.identity(arena))];
        let instantiation: Substitution = Substitution { homes, ..self.instantiation(id, args)? };
        let stored = |(field, value): (&FieldDecl, &Var)| {
            (field.kind, instantiation.ty(&field.ty, &self.supply), *value)
        };
        let fields: Vec<(FieldKind, Type, Var)> = class.fields.iter().zip(values).map(stored).collect();
        require(!class.fields.iter().any(|field| field.reads_only), "node", "no field of a node only reads")?;
        let Typing { uses, .. } = self.store(&self.writable_arena(arena)?, &fields, "node")?;
        let args: Vec<Type> = args.iter().cloned().chain([Type::home(self.identity(arena))]).collect();
        Ok(Typing::using(Type::object(Constructor::Class(id), args, Captures::EMPTY), uses))
    }

    /// The field, and its type in this node.
    fn node_field(&self, NodeField { arena, node, field }: NodeField) -> Judgment<(&'p FieldDecl, Type)> {
        let (class, home): (&Class, Path) = (self.class(field.class)?, self.identity(arena));
        let object: Option<&Object> =
            self.var(node)?.as_object().filter(|object| object.class() == Some(field.class));
        let object: Option<&Object> =
            object.filter(|object| class.kind == ClassKind::Node && object.home() == Some(&home));
        let object: &Object =
            object.ok_or(Fault::new("node", "the node has the field, and lives in the arena"))?;
        let homes: Vec<(Path, Path)> = vec![(Path::of(Var::THIS), home)];
        let declared: &FieldDecl = self.field(field)?;
        Ok((
            declared,
            Substitution { homes, ..class.instantiation(&object.args) }.ty(&declared.ty, &self.supply),
        ))
    }

    /// An owned field is an alias of the arena, at its permission.
    pub(super) fn select_node(&self, place: NodeField) -> Judgment<Typing> {
        let (captures, is_read_only): (Captures, bool) = self.arena(place.arena)?;
        let (declared, mut ty): (&FieldDecl, Type) = self.node_field(place)?;
        if declared.kind.is_owned() {
            ty = ty.capturing(&captures);
            if is_read_only {
                ty = self.through_reader(declared, &ty)?;
            }
        }
        Ok(Typing::using(ty, self.charge(&captures.qualified(Mode::Read), "node")?))
    }

    pub(super) fn assign_node(&mut self, place: NodeField, value: Var) -> Judgment<Typing> {
        let (declared, ty): (&FieldDecl, Type) = self.node_field(place)?;
        require(declared.kind.is_var(), "node", "the field is a var")?;
        self.store(&self.writable_arena(place.arena)?, &[(declared.kind, ty, value)], "node")
    }
}
