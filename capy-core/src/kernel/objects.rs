//! Making objects, and reading and writing their fields.

use super::context::Context;
use super::subtyping::Shapes;
use super::{Fault, Judgment, Typing, require};
use crate::calculus::{
    Capability, Captures, Class, ClassId, ClassKind, Constructor, FieldDecl, FieldKind, Mode, Object, Path,
    Substitution, Type, Var,
};

/// The end of a path.
pub(super) struct Selected {
    ty: Type,
    /// The path at the mode that it allows, if its last field is tracked.
    pub capability: Option<Capability>,
    /// Whether the last field is a `var` of a read-write object.
    is_assignable: bool,
    /// Whether the path passes an object that can be changed or freed.
    passes_mutable: bool,
}

impl Context<'_> {
    /// The rule `new`. The object captures all that its fields do, and a root of its own if it is mutable.
    pub(super) fn new_object(&mut self, id: ClassId, args: &[Type], fields: &[Var]) -> Judgment<Typing> {
        let class: &Class = self.class(id)?;
        require(
            class.kind == ClassKind::Class && self.declared[id.0],
            "new",
            "the class is declared and concrete",
        )?;
        require(fields.len() == class.fields.len(), "new", "each field gets one value")?;
        let instantiation: Substitution = self.tapp(&class.types, args)?;
        let mut captures: Captures = Captures::EMPTY;
        let mut owned: Vec<Captures> = Vec::new();
        for (field, value) in class.fields.iter().zip(fields) {
            let held: Captures =
                if field.kind.is_tracked() { self.var(*value)?.outer_captures() } else { Captures::EMPTY };
            let expected: Type = instantiation.ty(&field.ty, &self.supply).capturing(&held);
            require(
                self.has_type(*value, &expected, Shapes::Same)?,
                "new",
                "the value has the field's type",
            )?;
            require(self.access_only(&held), "new", "the fields are access-only")?;
            require(!field.reads_only || self.reads_only(&held), "new", "a read-only field only reads")?;
            captures.add(&held);
            if field.kind == FieldKind::Owned {
                owned.push(held);
            }
        }
        require(self.disjoint(&owned), "new", "the owned fields are consumable and disjoint")?;
        let ty: Type = Type::object(Constructor::Class(id), args.to_vec(), captures);
        Ok(if class.mutable { self.fresh(&ty) } else { Typing::value(ty) })
    }

    pub(super) fn walk(&self, path: &Path) -> Judgment<Selected> {
        let start: &Type = self.var(path.var)?;
        require(!path.fields.is_empty(), "select", "the path has a field")?;
        let mut at: Capability = Capability::new(
            path.var,
            if start.captures.is_all(Mode::Read) { Mode::Read } else { Mode::Write },
        );
        let mut end: Selected = Selected {
            ty: start.clone(),
            capability: Some(at.clone()),
            is_assignable: false,
            passes_mutable: false,
        };
        for field in &path.fields {
            require(end.capability.is_some(), "select", "only the last field of a path is untracked")?;
            let object = end.ty.as_object().filter(|object| object.class() == Some(field.class));
            let object: &Object = object.ok_or(Fault::new("select", "the field is of the object's class"))?;
            require(self.class(field.class)?.kind == ClassKind::Class, "select", "the object is no enum")?;
            let declared: &FieldDecl = self.field(*field)?;
            let mut ty: Type =
                self.class(field.class)?.instantiation(&object.args).ty(&declared.ty, &self.supply);
            if declared.kind.is_tracked() {
                at.path.fields.push(*field);
                if object.is_read_only() {
                    ty = self.through_reader(declared, &ty)?;
                }
                if object.is_read_only() || declared.reads_only {
                    at.mode = Mode::Read;
                }
                if !start.captures.is_empty() {
                    ty = ty.capturing(&at.clone().into());
                }
            }
            end = Selected {
                capability: declared.kind.is_tracked().then(|| at.clone()),
                is_assignable: declared.kind == FieldKind::Var && !object.is_read_only(),
                passes_mutable: end.passes_mutable || self.is_mutable(object),
                ty,
            };
        }
        Ok(end)
    }

    /// Read-only is deep.
    fn through_reader(&self, declared: &FieldDecl, ty: &Type) -> Judgment<Type> {
        if declared.ty.as_object().is_some_and(|object| self.is_mutable(object)) {
            return Ok(ty.view());
        }
        require(
            declared.reads_only,
            "select",
            "a reader gives only fields that are mutable objects or only read",
        )?;
        Ok(ty.clone())
    }

    pub(super) fn select(&self, path: &Path) -> Judgment<Typing> {
        let end: Selected = self.walk(path)?;
        let read: Captures = Capability { path: path.clone(), mode: Mode::Read }.into();
        Ok(Typing::using(
            end.ty,
            if end.passes_mutable { self.charge(&read, "select")? } else { Captures::EMPTY },
        ))
    }

    pub(super) fn assign(&mut self, path: &Path, value: Var) -> Judgment<Typing> {
        let end: Selected = self.walk(path)?;
        require(end.is_assignable, "assign", "the field is a var of a read-write object")?;
        require(self.has_type(value, &end.ty, Shapes::Same)?, "assign", "the value has the field's type")?;
        let written: Captures = Capability { path: path.clone(), mode: Mode::Write }.into();
        Ok(Typing::using(Type::UNIT, self.charge(&written, "assign")?))
    }
}
