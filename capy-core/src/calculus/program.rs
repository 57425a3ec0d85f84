//! A whole block.

use super::{Class, ClassId, Function, Var, VarSupply};
use crate::span::{Exposure, Name, RustCode, Span};

#[derive(Clone, Debug)]
pub struct Program {
    /// The block as a function of its `extern val`s. Classes and exports stand in its outermost statements.
    pub main: Function,
    /// One for each parameter of `main`.
    pub inputs: Vec<Input>,
    /// The last statement, which gives the block's value.
    pub value_span: Span,
    pub classes: Vec<Class>,
    /// `Some` if the block expands to Rust items, `None` if to an expression.
    pub exports: Option<Vec<Export>>,
    pub names: Names,
    /// Gives variables that occur nowhere in the program.
    pub supply: VarSupply,
}

#[derive(Clone, Debug)]
pub struct Input {
    pub name: Name,
    /// `None` for the Rust variable of that name.
    pub rust: Option<RustCode>,
}

#[derive(Clone, Debug)]
pub enum Export {
    Function(ExportedFunction),
    /// A `pub trait` or `pub enum` is here too, with no constructor.
    Class {
        class: ClassId,
        exposure: Exposure,
        constructor: Option<Var>,
        methods: Vec<ExportedFunction>,
    },
}

/// A `def`, or a method that is not private.
#[derive(Clone, Debug)]
pub struct ExportedFunction {
    pub name: Name,
    pub exposure: Exposure,
    pub function: Var,
}

/// What the user calls each variable. A root goes by the first name that held it; a temporary has none.
#[derive(Clone, Debug, Default)]
pub struct Names(Vec<Option<Name>>);

impl Names {
    pub fn get(&self, var: Var) -> Option<&Name> {
        self.0.get(var.index())?.as_ref()
    }

    pub fn set(&mut self, var: Var, name: Name) {
        if self.0.len() <= var.index() {
            self.0.resize(var.index() + 1, None);
        }
        self.0[var.index()] = Some(name);
    }
}
