//! The Rust types that stand for Capybara's.

use crate::calculus::{ClassId, Number, Var};

#[derive(Clone, Debug, PartialEq)]
pub struct RustSignature {
    pub params: Vec<RustType>,
    pub result: RustType,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    /// `&`
    Shared,
    /// `&mut`
    Exclusive,
    Owned,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    /// `T`
    Ref,
    /// `[T]`, or `Vec<T>` if it is owned.
    Array,
    /// `Vec<T>`
    Buffer,
}

#[derive(Clone, Debug, PartialEq)]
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
    Closure(Box<RustClosure>),
    /// Has an error, or cannot cross.
    Invalid,
}

#[derive(Clone, Debug, PartialEq)]
pub struct RustClosure {
    /// `'static`, since the receiver may keep it.
    pub owned: bool,
    /// `FnMut` and not `Fn`.
    pub writes: bool,
    pub signature: RustSignature,
}

impl RustType {
    /// Whether both sides lay it out alike, so that it needs no conversion.
    pub fn is_verbatim(&self) -> bool {
        match self {
            RustType::Unit | RustType::Bool | RustType::Number(_) | RustType::Char => true,
            RustType::Never | RustType::Thread | RustType::Param(_) => true,
            RustType::Tuple(parts) => parts.iter().all(RustType::is_verbatim),
            _ => false,
        }
    }
}
