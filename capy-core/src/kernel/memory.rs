//! Cells, readers, and the end of a mutable object.

use super::context::Context;
use super::subtyping::Shapes;
use super::{Fault, Judgment, Typing, require};
use crate::calculus::{Captures, Constructor, Mode, Object, Packed, Type, Var};

impl Context<'_> {
    /// `∃ c. ty^{c}`
    pub(super) fn fresh(&self, ty: &Type) -> Typing {
        Typing { ty: Packed::fresh(ty, &self.supply), ..Typing::value(Type::UNIT) }
    }

    /// Like `reader`, it only gives another name to what is there.
    pub(super) fn aliases(&self, holder: Var) -> Judgment<Typing> {
        let aliased: Option<Type> = self.var(holder)?.aliased(&|id| self.classes.get(id.0));
        aliased.map(Typing::value).ok_or(Fault::new("aliases", "the subject is a holder"))
    }

    fn mutable(&self, var: Var, rule: &'static str) -> Judgment<(&Type, &Object)> {
        let ty: &Type = self.var(var)?;
        let object = ty.as_object().filter(|object| self.is_mutable(object));
        Ok((ty, object.ok_or(Fault::new(rule, "the subject is mutable"))?))
    }

    fn cell(&self, var: Var, rule: &'static str) -> Judgment<(&Type, &Object)> {
        let (ty, object): (&Type, &Object) = self.mutable(var, rule)?;
        require(object.constructor == Constructor::Ref, rule, "the subject is a cell")?;
        Ok((ty, object))
    }

    pub(super) fn alloc(&mut self, value: Var, content: &Type) -> Judgment<Typing> {
        self.wf_type(content)?;
        require(self.has_type(value, content, Shapes::Same)?, "alloc", "the value has the content type")?;
        Ok(self.fresh(&Type::object(Constructor::Ref, vec![content.clone()], Captures::EMPTY)))
    }

    pub(super) fn reader(&self, object: Var) -> Judgment<Typing> {
        Ok(Typing::value(self.mutable(object, "reader")?.0.view()))
    }

    /// Takes a cell of either permission, and reads it through its reader.
    pub(super) fn read(&self, cell: Var) -> Judgment<Typing> {
        let (ty, object): (&Type, &Object) = self.cell(cell, "read")?;
        Ok(Typing::using(object.args[0].clone(), self.charge(&ty.captures.qualified(Mode::Read), "read")?))
    }

    pub(super) fn write(&mut self, cell: Var, value: Var) -> Judgment<Typing> {
        let (ty, object): (&Type, &Object) = self.cell(cell, "write")?;
        require(!object.is_read_only(), "write", "the subject is read-write")?;
        let (uses, content): (Captures, Type) = (self.charge(&ty.captures, "write")?, object.args[0].clone());
        require(self.has_type(value, &content, Shapes::Same)?, "write", "the value has the content type")?;
        Ok(Typing::using(Type::UNIT, uses))
    }

    /// Consumes all that a read-write object reaches.
    fn take(&self, var: Var, rule: &'static str) -> Judgment<(&Type, Captures)> {
        let (ty, object): (&Type, &Object) = self.mutable(var, rule)?;
        require(!object.is_read_only(), rule, "the subject is read-write")?;
        Ok((ty, self.charge(&ty.captures.qualified(Mode::Consume), rule)?))
    }

    pub(super) fn dealloc(&self, object: Var) -> Judgment<Typing> {
        Ok(Typing::using(Type::UNIT, self.take(object, "dealloc")?.1))
    }

    pub(super) fn freeze(&self, object: Var) -> Judgment<Typing> {
        let (ty, uses): (&Type, Captures) = self.take(object, "freeze")?;
        let frozen: Type = ty.view().stripped();
        require(frozen.is_pure(), "freeze", "the contents are pure")?;
        Ok(Typing::using(frozen, uses))
    }
}
