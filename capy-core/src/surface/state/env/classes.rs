//! The classes and traits, and what extends what.

use super::Env;
use crate::calculus::{Class, ClassId, ClassKind, Constructor, Object, Permission, Type};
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
        match object.constructor {
            Constructor::Class(class) => self.class(class).mutable,
            Constructor::Ref | Constructor::Array | Constructor::Buffer | Constructor::Set => true,
        }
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
