//! What a variable can be.

use super::uses::Use;
use crate::calculus::{Capability, Captures, Literal, Path, Type, Var};
use crate::span::Span;
use std::rc::Rc;

#[derive(Default)]
pub enum VarInfo {
    #[default]
    Unbound,
    Value(Value),
    Type {
        bound: Type,
    },
    Root(Root),
}

pub struct Value {
    pub ty: Type,
    pub roots: Captures,
    /// The path that it was read from, or is the view of.
    pub alias: Option<Capability>,
    /// An older name that always means the same object.
    pub identity: Option<Path>,
    pub history: History,
    /// The number as it is written, if the value is a literal.
    pub literal: Option<Literal>,
    /// The number of functions around it.
    pub depth: usize,
}

/// How a value came by what it reaches.
#[derive(Clone, Default)]
pub enum History {
    #[default]
    Unknown,
    From(Vec<Var>),
    /// It is a function, and these are its body's uses.
    Body(Rc<[Use]>),
}

pub struct Root {
    pub tenure: Tenure,
    pub bound: Option<Captures>,
    pub depth: usize,

    /// A capture parameter whose bound only reads.
    pub only_reads: bool,
    /// A field holds it, so no initialiser may consume it.
    pub is_field: bool,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tenure {
    /// A `fresh` that a statement opened.
    Made,
    /// The `any` of a `consume` parameter.
    Handed,
    /// The `any` of another parameter.
    Lent,
    /// A capture parameter.
    Abstract,
}

impl Root {
    pub fn new(tenure: Tenure, depth: usize, span: Span) -> Root {
        Root { tenure, bound: None, depth, only_reads: false, is_field: false, span }
    }

    pub fn is_owned(&self) -> bool {
        matches!(self.tenure, Tenure::Made | Tenure::Handed)
    }
}
