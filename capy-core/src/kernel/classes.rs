//! Declarations of classes and traits, upcasts, and dispatch.

use super::context::Context;
use super::subtyping::Shapes;
use super::{Fault, Judgment, require};
use crate::calculus::{
    Captures, Class, ClassId, ClassKind, FieldKind, Object, Permission, Shape, Signature, Slot, SlotId, Type,
    TypeParam, Var,
};

impl<'p> Context<'p> {
    /// The rule `class`.
    pub(super) fn declare(&mut self, id: ClassId) -> Judgment {
        let class: &Class = self.class(id)?;
        require(
            self.depth == 1 && !self.declared[id.0],
            "class",
            "a class is declared once, outside any function",
        )?;
        self.declared[id.0] = true;
        let judged: Judgment = self.members(id, class).and_then(|()| self.ancestors(id, class));
        judged.map_err(|fault| fault.at(class.name.span))
    }

    fn members(&self, id: ClassId, class: &Class) -> Judgment {
        let mut type_params: Vec<Var> = class.types.iter().map(|param| param.var).collect();
        let parent: Option<Type> = class.parent.clone().map(|parent| Type::pure(Shape::Object(parent)));
        let bounds = class.types.iter().map(|param| &param.bound);
        for ty in class.fields.iter().map(|field| &field.ty).chain(bounds).chain(&parent) {
            self.wf_shape(ty, &mut type_params)?;
            require(ty.is_pure(), "class", "its fields, bounds and parent have pure types")?;
        }
        require(
            class.kind == ClassKind::Class || class.fields.is_empty(),
            "class",
            "only a class has fields",
        )?;
        let has_state: bool =
            class.fields.iter().any(|field| matches!(field.kind, FieldKind::Var | FieldKind::Owned));
        require(class.mutable || !has_state, "class", "a class with a var or an owned field is mutable")?;
        class.slots.iter().try_for_each(|slot| self.slot(id, class, slot))
    }

    fn slot(&self, id: ClassId, class: &Class, slot: &Slot) -> Judgment {
        let ty: Type = Type::function(slot.signature.clone(), Captures::EMPTY);
        self.wf_type(&ty)?;
        require(ty.is_pure(), "class", "a method mentions no capability from outside")?;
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

    fn ancestors(&mut self, id: ClassId, class: &Class) -> Judgment {
        let (types, this): (Vec<TypeParam>, Object) = class.generic_instance(id, &self.supply);
        let mut ancestor: Object = this.clone();
        for _ in 0..=self.classes.len() {
            let below_is_mutable: bool = self.is_mutable(&ancestor);
            let Some(parent) = self.upcast(&ancestor) else { return Ok(()) };
            let owner: ClassId = parent.class().ok_or(Fault::new("class", "a parent is a trait"))?;
            require(self.class(owner)?.kind == ClassKind::Trait, "class", "a parent is a trait")?;
            require(
                below_is_mutable || !self.is_mutable(&parent),
                "class",
                "what extends a mutable trait is mutable",
            )?;
            if class.kind != ClassKind::Trait {
                for index in 0..self.class(owner)?.slots.len() {
                    self.implementation(class, SlotId { owner, index }, &types, &this, &parent)?;
                }
            }
            ancestor = parent;
        }
        Err(Fault::new("class", "no trait extends itself"))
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
