//! What the checker finds out besides the errors.

use crate::calculus::{Captures, Type, Var};
use crate::diagnostic::Diagnostic;
use crate::span::{Name, Span};

/// What `explain!` shows besides the errors.
#[derive(Debug, Default)]
pub struct Findings {
    /// In the order of the source.
    pub bindings: Vec<Binding>,
    pub conflicts: Vec<Conflict>,
    /// The roots that the block consumes outside its functions, and where.
    pub consumed: Vec<(Var, Span)>,
    /// What is valid but likely not meant, in the order of the source.
    pub warnings: Vec<Diagnostic>,
}

/// A name that the user binds.
#[derive(Clone, Debug)]
pub struct Binding {
    pub name: Name,
    pub var: Var,
    pub kind: BindingKind,
    /// For a `var`, the type of its cell.
    pub ty: Type,
    /// The roots that it can use, each at its mode.
    pub roots: Captures,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BindingKind {
    Val,
    Var,
    /// A `var` that owns its value, and so has no cell.
    OwningVar,
    Def,
    Param,
}

/// The root that the error at `span` is about, and for each use the named variables that lead to it.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub span: Span,
    pub root: Var,
    pub chains: Vec<Vec<Var>>,
    /// Each use and definition that its notes speak of.
    pub places: Vec<Span>,
}
