//! Types: a shape, and the capabilities that a value of it may use.

use super::{Captures, ClassId, Mode, Number, Path, Signature, Var};
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub struct Type {
    pub shape: Shape,
    /// Empty for scalars and lists, and for tuples, whose parts have sets of their own.
    pub captures: Captures,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Unit,
    Bool,
    Number(Number),
    Char,
    String,
    Thread,
    /// `Any`
    Top,
    /// The type of `???`, and of the elements of `Nil`.
    Bottom,
    /// Stands where an error was reported. The kernel refuses it.
    Error,
    Var(Var),
    Tuple(Rc<[Type]>),
    List(Rc<Type>),
    Object(Object),
    Function(Rc<Signature>),
    /// The last argument of a node's type, and the type of no value: the name of the node's arena.
    Home(Path),
}

/// A cell, array, buffer or set, or an instance of a class, enum, trait or extern type.
#[derive(Clone, Debug, PartialEq)]
pub struct Object {
    pub constructor: Constructor,
    /// One for each type parameter, then `Any^{..}` for each capture parameter, then a node's `Home`.
    pub args: Rc<[Type]>,
    /// Always `ReadWrite` for a class that is not mutable.
    pub permission: Permission,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constructor {
    Ref,
    Array,
    Buffer,
    Set,
    /// `own T`, which is the type of no value: only the element of a holder, or the field of a case.
    Own,
    /// Holds at most one value, which can be put in and taken out, but not looked at.
    Slot,
    /// Where the nodes of one owner live. Its argument is the tuple of the owner's, and only guides inference.
    Arena,
    Channel,
    Mutex,
    Atomic,
    Class(ClassId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Permission {
    ReadOnly,
    ReadWrite,
}

impl Object {
    #[must_use]
    pub fn with_permission(&self, permission: Permission) -> Object {
        Object { permission, ..self.clone() }
    }

    pub fn is_read_only(&self) -> bool {
        self.permission == Permission::ReadOnly
    }

    pub fn class(&self) -> Option<ClassId> {
        match self.constructor {
            Constructor::Class(class) => Some(class),
            _ => None,
        }
    }
}

impl Type {
    pub const UNIT: Type = Type::pure(Shape::Unit);
    pub const BOOL: Type = Type::pure(Shape::Bool);
    pub const INT: Type = Type::number(Number::Int);
    pub const DOUBLE: Type = Type::number(Number::Double);
    pub const CHAR: Type = Type::pure(Shape::Char);
    pub const STRING: Type = Type::pure(Shape::String);
    pub const TOP: Type = Type::pure(Shape::Top);
    pub const BOTTOM: Type = Type::pure(Shape::Bottom);
    pub const ERROR: Type = Type::pure(Shape::Error);

    pub const fn pure(shape: Shape) -> Type {
        Type { shape, captures: Captures::EMPTY }
    }

    pub const fn number(number: Number) -> Type {
        Type::pure(Shape::Number(number))
    }

    pub fn tuple(parts: Vec<Type>) -> Type {
        Type::pure(Shape::Tuple(parts.into()))
    }

    pub fn list(element: Type) -> Type {
        Type::pure(Shape::List(Rc::new(element)))
    }

    pub fn object(constructor: Constructor, args: Vec<Type>, captures: Captures) -> Type {
        let object: Object = Object { constructor, args: args.into(), permission: Permission::ReadWrite };
        Type { shape: Shape::Object(object), captures }
    }

    pub fn function(signature: Signature, captures: Captures) -> Type {
        Type { shape: Shape::Function(Rc::new(signature)), captures }
    }

    pub fn as_number(&self) -> Option<Number> {
        match self.shape {
            Shape::Number(number) => Some(number),
            _ => None,
        }
    }

    pub fn as_object(&self) -> Option<&Object> {
        match &self.shape {
            Shape::Object(object) => Some(object),
            _ => None,
        }
    }

    pub fn as_function(&self) -> Option<&Rc<Signature>> {
        match &self.shape {
            Shape::Function(signature) => Some(signature),
            _ => None,
        }
    }

    /// This type, capturing `more` as well. A tuple hands them to its parts; a scalar has no use for them.
    #[must_use]
    pub fn capturing(&self, more: &Captures) -> Type {
        match &self.shape {
            _ if more.is_empty() => self.clone(),
            Shape::Tuple(parts) => Type::tuple(parts.iter().map(|part| part.capturing(more)).collect()),
            Shape::Top | Shape::Var(_) | Shape::Object(_) | Shape::Function(_) => {
                Type { shape: self.shape.clone(), captures: self.captures.union(more) }
            }
            _ => self.clone(),
        }
    }

    /// What a value can use directly: the outermost capture set, or those of a tuple's parts.
    pub fn outer_captures(&self) -> Captures {
        match &self.shape {
            Shape::Tuple(parts) => {
                parts.iter().fold(Captures::EMPTY, |all, part| all.union(&part.outer_captures()))
            }
            _ => self.captures.clone(),
        }
    }

    /// This type without its outer captures.
    #[must_use]
    pub fn stripped(&self) -> Type {
        match &self.shape {
            Shape::Tuple(parts) => Type::tuple(parts.iter().map(Type::stripped).collect()),
            shape => Type::pure(shape.clone()),
        }
    }

    /// The read-only view of an object type. The caller knows that it is mutable.
    #[must_use]
    pub fn view(&self) -> Type {
        match &self.shape {
            Shape::Object(object) => Type {
                shape: Shape::Object(object.with_permission(Permission::ReadOnly)),
                captures: self.captures.qualified(Mode::Read),
            },
            _ => self.clone(),
        }
    }
}
