//! The classes and traits, and what extends what.

use super::Env;
use crate::calculus::{Captures, Class, ClassId, ClassKind, Object, Permission, Type};
use crate::operator::BinaryOp;

impl Env {
    pub fn add_class(&mut self, class: Class) -> ClassId {
        self.classes.push(class);
        ClassId(self.classes.len() - 1)
    }

    pub fn class_count(&self) -> usize {
        self.classes.len()
    }

    pub fn class(&self, class: ClassId) -> &Class {
        &self.classes[class.0]
    }

    /// A class is filled in step by step, as its group is checked.
    pub fn class_mut(&mut self, class: ClassId) -> &mut Class {
        &mut self.classes[class.0]
    }

    pub fn is_trait(&self, class: ClassId) -> bool {
        self.class(class).kind == ClassKind::Trait
    }

    pub fn is_mutable(&self, object: &Object) -> bool {
        object.is_mutable(&|class| self.classes.get(class.0))
    }

    pub fn is_holder(&self, ty: &Type) -> bool {
        ty.as_object().is_some_and(|object| object.is_holder(&|class| self.classes.get(class.0)))
    }

    pub fn aliased(&self, holder: &Type) -> Option<Type> {
        holder.aliased(&|class| self.classes.get(class.0))
    }

    pub fn printed(&self, ty: &Type) -> Captures {
        ty.printed(&|class| self.classes.get(class.0))
    }

    /// Whether `ty` is an instance of the library's class of this name.
    pub fn is_library(&self, ty: &Type, name: &str) -> bool {
        ty.as_object().and_then(Object::class).is_some_and(|class| self.class(class).is_library(name))
    }

    pub fn is_writable_type(&self, ty: &Type) -> bool {
        ty.as_object().is_some_and(|object| self.is_mutable(object) && !object.is_read_only())
    }

    pub fn is_covariant(&self, object: &Object, position: usize) -> bool {
        object.is_covariant(position, &|class| self.classes.get(class.0))
    }

    pub fn is_key(&self, ty: &Type) -> bool {
        ty.is_key(&|class| self.classes.get(class.0))
    }

    pub fn after_binary(&self, left: &Type, op: BinaryOp) -> Option<Type> {
        left.after_binary(op, &|class| self.classes.get(class.0))
    }

    pub fn is_mutable_type(&self, ty: &Type) -> bool {
        ty.as_object().is_some_and(|object| self.is_mutable(object))
    }

    /// The trait right above `object`.
    pub fn parent(&self, object: &Object) -> Option<Object> {
        let parent: Object = self.class(object.class()?).parent_of(object, self.supply())?;
        Some(parent.with_permission(if self.is_mutable(&parent) {
            object.permission
        } else {
            Permission::ReadWrite
        }))
    }

    /// `object`, and then each trait above it.
    pub fn lineage(&self, object: &Object) -> Vec<Object> {
        std::iter::successors(Some(object.clone()), |object| self.parent(object)).collect()
    }

    pub fn ancestor(&self, object: &Object, like: &Object) -> Option<Object> {
        if object.constructor == like.constructor {
            Some(object.clone())
        } else {
            self.ancestor(&self.parent(object)?, like)
        }
    }
}
