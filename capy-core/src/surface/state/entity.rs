//! What a name can mean.

use crate::calculus::{ClassId, Type, Var};

/// A `var` that owns its value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct OwnerId(pub usize);

/// A `def`, method or constructor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ItemId(pub usize);

#[derive(Clone, Copy)]
pub struct AliasId(pub usize);

#[derive(Clone, Copy)]
pub enum Entity {
    Value(Var),
    /// A `var`, by its cell.
    Cell(Var),
    Owner(OwnerId),
    Def(ItemId),
    CaptureParam(Var),
    Class(ClassId),
    /// An inner class, as an initialiser sees it: with the arena itself, since there is no owner yet.
    Inner(ClassId, Var),
    /// A case of one enum or more. The expected type may decide which.
    Case,
    /// A field or method of the object in this variable.
    Member(Var),
    /// `this` or a method, as an initialiser sees it.
    Unborn,
    /// Its declaration has an error.
    Invalid,
}

#[derive(Clone)]
pub enum TypeEntity {
    /// A type parameter, or the argument of an alias.
    Type(Type),
    Class(ClassId),
    Alias(AliasId),
}
