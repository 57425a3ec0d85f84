//! Declarations of classes and traits, upcasts, and dispatch.

use super::context::Context;
use super::subtyping::Shapes;
use super::{Fault, Judgment, Typing, require};
use crate::calculus::{
    Call, Callee, Captures, Class, ClassId, ClassKind, FieldDecl, FieldKind, Object, Permission, Shape,
    Signature, Slot, SlotId, Type, TypeParam, Var,
};
use std::rc::Rc;

impl<'p> Context<'p> {
    /// The premises of `class` that need no context. A type may name a class before its declaration,
    /// so they come before every term.
    pub(super) fn class_table(&self) -> Judgment {
        let classes = || self.classes.iter().enumerate().map(|(index, class)| (ClassId(index), class));
        for (id, class) in classes() {
            self.members(id, class).map_err(|fault| fault.at(class.name.span))?;
        }
        for (id, class) in classes() {
            let (_, this): (_, Object) = class.generic_instance(id, &self.supply);
            self.ancestors(&this).map_err(|fault| fault.at(class.name.span))?;
        }
        Ok(())
    }

    /// The rest of the rule `class`. A class has one set of methods, so its declaration runs only once.
    pub(super) fn declare(&mut self, id: ClassId) -> Judgment {
        let class: &Class = self.class(id)?;
        require(
            self.blocks == 1 && !self.declared[id.0],
            "class",
            "a class is declared once, in the outermost block",
        )?;
        self.declared[id.0] = true;
        if class.kind == ClassKind::Trait {
            return Ok(());
        }
        let (types, this): (Vec<TypeParam>, Object) = class.generic_instance(id, &self.supply);
        if let Some(function) = class.to_string {
            self.printer(class, function, &types, &this).map_err(|fault| fault.at(class.name.span))?;
        }
        for (owner, ancestor) in self.ancestors(&this)? {
            for index in 0..self.class(owner)?.slots.len() {
                self.implementation(class, SlotId { owner, index }, &types, &this, &ancestor)
                    .map_err(|fault| fault.at(class.name.span))?;
            }
        }
        Ok(())
    }

    /// The context is empty, so a type that is well formed is pure.
    fn members(&self, id: ClassId, class: &Class) -> Judgment {
        let parent: Option<Type> = class.parent.clone().map(|parent| Type::pure(Shape::Object(parent)));
        let bounds = class.types.iter().map(|param| &param.bound);
        for ty in class.fields.iter().map(|field| &field.ty).chain(bounds).chain(&parent) {
            self.wf_member(class, ty)?;
        }
        let is_plain: bool =
            class.parent.is_none() && class.to_string.is_none() && class.kind != ClassKind::Trait;
        let hides_nothing: bool = is_plain || (class.captures.is_empty() && class.kind != ClassKind::Node);
        require(hides_nothing, "class", "no trait or `toString` hides a capture argument or an owner")?;
        if class.kind == ClassKind::Enum {
            let is_data: bool = class.fields.iter().all(|field| field.kind == FieldKind::Pure);
            let owns: bool = class.fields.iter().any(|field| field.ty.owned().is_some());
            require(
                is_data && class.mutable == owns && class.parent.is_none(),
                "class",
                "an enum is data, and mutable only by its `own` fields",
            )?;
        } else {
            require(class.cases.is_empty(), "class", "only an enum has cases")?;
            require(
                matches!(class.kind, ClassKind::Class | ClassKind::Node) || class.fields.is_empty(),
                "class",
                "only a class has fields",
            )?;
        }
        let has_state: bool = class.fields.iter().any(|field| field.kind.is_var() || field.kind.is_owned());
        if class.kind == ClassKind::Node {
            let borrows: bool = class.fields.iter().any(|field| field.kind == FieldKind::Borrowed);
            require(
                !class.mutable && !borrows,
                "class",
                "a node is not mutable itself, and borrows nothing",
            )?;
        } else {
            require(class.mutable || !has_state, "class", "a class with a var or an owned field is mutable")?;
        }
        let is_stuck = |field: &FieldDecl| -> bool { field.kind == FieldKind::OwnedVar && field.reads_only };
        require(!class.fields.iter().any(is_stuck), "class", "an owned var is read-write")?;
        class.slots.iter().try_for_each(|slot| self.slot(id, class, slot))
    }

    fn slot(&self, id: ClassId, class: &Class, slot: &Slot) -> Judgment {
        self.wf_type(&Type::function(slot.signature.clone(), Captures::EMPTY))?;
        let receiver: Option<&Object> = slot.signature.params.first().and_then(|this| this.ty.as_object());
        let own: Option<Vec<Type>> = slot
            .signature
            .types
            .get(..class.types.len())
            .map(|params| params.iter().map(TypeParam::as_type).collect());
        let is_this =
            |object: &Object| -> bool { object.class() == Some(id) && Some(&*object.args) == own.as_deref() };
        require(
            class.kind == ClassKind::Trait && receiver.is_some_and(is_this),
            "class",
            "a slot takes its trait first",
        )
    }

    /// Each trait above `this`, and the upcast to it.
    fn ancestors(&self, this: &Object) -> Judgment<Vec<(ClassId, Object)>> {
        let mut ancestors: Vec<(ClassId, Object)> = Vec::new();
        let mut below: Object = this.clone();
        while let Some(parent) = self.upcast(&below) {
            let is_trait = |id: &ClassId| self.class(*id).is_ok_and(|class| class.kind == ClassKind::Trait);
            let owner: ClassId =
                parent.class().filter(is_trait).ok_or(Fault::new("class", "a parent is a trait"))?;
            require(ancestors.iter().all(|(met, _)| *met != owner), "class", "no trait extends itself")?;
            require(
                self.is_mutable(&below) || !self.is_mutable(&parent),
                "class",
                "what extends a mutable trait is mutable",
            )?;
            below = parent.clone();
            ancestors.push((owner, parent));
        }
        Ok(ancestors)
    }

    /// `this` is the class at `types`, and `ancestor` its upcast to the slot's trait.
    fn implementation(
        &mut self,
        class: &Class,
        slot: SlotId,
        types: &[TypeParam],
        this: &Object,
        ancestor: &Object,
    ) -> Judgment {
        let given = class.implementations.iter().filter(|implementation| implementation.slot == slot);
        let [function] = given.map(|implementation| implementation.function).collect::<Vec<Var>>()[..] else {
            return Err(Fault::new("class", "each slot has one implementation"));
        };
        let signature: &Signature = self.dispatch(slot)?;
        // A reader can be upcast to a trait that is not mutable, so behind one `this` is read-only.
        let is_reader: bool = !self.is_mutable(ancestor) || signature.has_read_only_receiver();
        let permission: Permission =
            if class.mutable && is_reader { Permission::ReadOnly } else { Permission::ReadWrite };
        let expected: Signature =
            signature.implemented_by(types, this.with_permission(permission), ancestor, &self.supply);
        let fits: bool = self.has_type(function, &Type::function(expected, Captures::EMPTY), Shapes::Same)?;
        require(fits, "class", "an implementation is pure and has its slot's type")
    }

    /// Printing calls `function` on a pure `this`, with nothing for its `any`.
    fn printer(&mut self, class: &Class, function: Var, types: &[TypeParam], this: &Object) -> Judgment {
        let misfit: Fault = Fault::new("class", "`toString` is pure, reads only `this` and gives a String");
        let ty: Type = self.var(function)?.clone();
        let signature: Rc<Signature> = ty.as_function().filter(|_| ty.is_pure()).ok_or(misfit)?.clone();
        let permission: Permission = if class.mutable { Permission::ReadOnly } else { Permission::ReadWrite };
        let receiver: Var = self.supply.fresh();
        let call: Call = Call {
            callee: Callee::Var(function),
            types: types.iter().map(TypeParam::as_type).collect(),
            captures: vec![Captures::EMPTY; signature.captures.len()],
            args: vec![receiver],
        };
        let is_borrowing: bool = signature.captures.iter().all(|param| !param.role.is_owned());
        let typing: Typing = self.scoped(|context| {
            context.tabs(types)?;
            context.bind_term(receiver, Type::pure(Shape::Object(this.with_permission(permission))))?;
            context.call(&call).map_err(|_| misfit)
        })?;
        if is_borrowing && typing.ty == Type::STRING.into() { Ok(()) } else { Err(misfit) }
    }

    /// The trait right above `object`. It keeps the permission, unless it is not mutable and so has none.
    pub(super) fn upcast(&self, object: &Object) -> Option<Object> {
        let parent: Object = self.class(object.class()?).ok()?.parent_of(object, &self.supply)?;
        Some(parent.with_permission(if self.is_mutable(&parent) {
            object.permission
        } else {
            Permission::ReadWrite
        }))
    }

    /// A slot is called like a pure function.
    pub(super) fn dispatch(&self, slot: SlotId) -> Judgment<&'p Signature> {
        let found: Option<&Slot> = self.class(slot.owner)?.slots.get(slot.index);
        Ok(&found.ok_or(Fault::new("dispatch", "the slot exists"))?.signature)
    }
}
