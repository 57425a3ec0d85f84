//! The Rust types that stand for Capybara's.

use crate::calculus::{ClassId, Number, Var};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RustSignature {
    pub params: Vec<RustType>,
    pub result: RustType,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Passing {
    /// `&`
    Shared,
    /// `&mut`
    Exclusive,
    Owned,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Container {
    /// `T`
    Ref,
    /// `[T]`, or `Vec<T>` if it is owned.
    Array,
    /// `Vec<T>`
    Buffer,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum RustType {
    Unit,
    Bool,
    Number(Number),
    Char,
    Never,
    Thread,
    Param(Var),
    /// `&str` or `String`
    String(Passing),
    /// `&[T]` or `Vec<T>`
    List(Passing, Box<RustType>),
    Tuple(Vec<RustType>),
    Container(Passing, Container, Box<RustType>),
    /// A `pub` class or trait, or an extern type.
    Class(Passing, ClassId, Vec<RustType>),
    /// `Option`, `Result`, a `pub enum` or a `pub case class`.
    Enum(Passing, ClassId, Vec<RustType>),
    /// `Box<T>`, in a field of an enum that would otherwise hold itself.
    Boxed(Box<RustType>),
    /// An `own` element: a container or a mutable class, passed as `Owned`.
    Own(Box<RustType>),
    Channel(Box<RustType>),
    Atomic(Box<RustType>),
    Closure(Box<RustClosure>),
    /// Has an error, or cannot cross.
    Invalid,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RustClosure {
    /// `'static`, since the receiver may keep it.
    pub owned: bool,
    /// `FnMut` and not `Fn`.
    pub writes: bool,
    pub signature: RustSignature,
}

impl RustType {
    /// The types right inside it.
    pub fn parts(&self) -> Vec<&RustType> {
        match self {
            RustType::Tuple(parts) | RustType::Class(_, _, parts) | RustType::Enum(_, _, parts) => {
                parts.iter().collect()
            }
            RustType::List(_, part)
            | RustType::Container(_, _, part)
            | RustType::Boxed(part)
            | RustType::Own(part)
            | RustType::Channel(part)
            | RustType::Atomic(part) => vec![part],
            RustType::Closure(closure) => {
                closure.signature.params.iter().chain([&closure.signature.result]).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Whether `test` holds for this type or one inside it.
    pub fn any_part(&self, test: &impl Fn(&RustType) -> bool) -> bool {
        test(self) || self.parts().into_iter().any(|part| part.any_part(test))
    }

    pub fn is_own(&self) -> bool {
        matches!(self, RustType::Own(_))
    }

    /// Whether both sides lay it out alike, so that it needs no conversion.
    pub fn is_verbatim(&self) -> bool {
        match self {
            RustType::Unit | RustType::Bool | RustType::Number(_) | RustType::Char => true,
            RustType::Never | RustType::Thread | RustType::Param(_) => true,
            RustType::Tuple(parts) => parts.iter().all(RustType::is_verbatim),
            RustType::Channel(content) | RustType::Atomic(content) => content.is_verbatim(),
            _ => false,
        }
    }
}
