//! What is known about each variable, and the questions about capture sets that follow from it.

use crate::calculus::{Capability, Captures, Constructor, Mode, Object, Type, Var};
use crate::span::Span;
use crate::surface::Checker;
use crate::surface::capabilities::uses::Use;
use rustc_hash::FxHashSet;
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
    pub history: History,
    /// The index of its function's frame.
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
    /// Its position in the list of kills.
    pub killed: Option<usize>,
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
        Root { tenure, bound: None, depth, killed: None, only_reads: false, is_field: false, span }
    }

    pub fn is_owned(&self) -> bool {
        matches!(self.tenure, Tenure::Made | Tenure::Handed)
    }
}

impl Checker<'_> {
    pub fn define(&mut self, var: Var, info: VarInfo) {
        if self.vars.len() <= var.index() {
            self.vars.resize_with(var.index() + 1, VarInfo::default);
        }
        self.vars[var.index()] = info;
    }

    pub fn define_value(&mut self, var: Var, ty: Type, history: History) {
        let roots: Captures = self.roots(&ty.outer_captures());
        self.budget.spend(roots.iter().len());
        self.define(var, VarInfo::Value(Value { ty, roots, alias: None, history, depth: self.depth() }));
    }

    pub fn depth(&self) -> usize {
        self.frames.len() - 1
    }

    pub fn value(&self, var: Var) -> Option<&Value> {
        match self.vars.get(var.index()) {
            Some(VarInfo::Value(value)) => Some(value),
            _ => None,
        }
    }

    pub fn value_mut(&mut self, var: Var) -> Option<&mut Value> {
        match self.vars.get_mut(var.index()) {
            Some(VarInfo::Value(value)) => Some(value),
            _ => None,
        }
    }

    pub fn root(&self, var: Var) -> Option<&Root> {
        match self.vars.get(var.index()) {
            Some(VarInfo::Root(root)) => Some(root),
            _ => None,
        }
    }

    pub fn root_mut(&mut self, var: Var) -> Option<&mut Root> {
        match self.vars.get_mut(var.index()) {
            Some(VarInfo::Root(root)) => Some(root),
            _ => None,
        }
    }

    pub fn depth_of(&self, var: Var) -> usize {
        self.root(var).map(|root| root.depth).or(self.value(var).map(|value| value.depth)).unwrap_or(0)
    }

    pub fn type_of(&self, var: Var) -> Type {
        self.value(var).map_or(Type::ERROR, |value| value.ty.clone())
    }

    pub fn bound_of(&self, var: Var) -> Type {
        match self.vars.get(var.index()) {
            Some(VarInfo::Type { bound }) => bound.clone(),
            _ => Type::TOP,
        }
    }

    /// The path that `var` stands for as an argument.
    pub fn path_of(&self, var: Var) -> Capability {
        self.value(var).and_then(|value| value.alias.clone()).unwrap_or(Capability::new(var, Mode::Write))
    }

    pub fn is_mutable(&self, object: &Object) -> bool {
        match object.constructor {
            Constructor::Class(class) => self.classes[class.0].mutable,
            Constructor::Ref | Constructor::Array | Constructor::Buffer => true,
        }
    }

    pub fn is_mutable_type(&self, ty: &Type) -> bool {
        ty.as_object().is_some_and(|object| self.is_mutable(object))
    }

    /// The roots that `set` reaches, each at the mode at which it does.
    pub fn roots(&self, set: &Captures) -> Captures {
        let mut roots: Captures = Captures::EMPTY;
        for capability in set {
            match self.value(capability.var()) {
                Some(value) => roots.add(&value.roots.qualified(capability.mode)),
                None => roots.insert(capability.clone()),
            }
        }
        roots
    }

    pub fn roots_of(&self, capability: &Capability) -> Captures {
        self.roots(&capability.clone().into())
    }

    pub fn is_owned(&self, set: &Captures) -> bool {
        self.roots(set).iter().all(|root| self.root(root.var()).is_some_and(Root::is_owned))
    }

    /// What the variable at the start of a path captures, at the path's mode.
    pub fn behind_path(&self, capability: &Capability) -> Option<Captures> {
        Some(self.value(capability.var())?.ty.outer_captures().qualified(capability.mode))
    }

    fn above(&self, capability: &Capability) -> Option<Captures> {
        let bound = || -> Option<Captures> {
            Some(self.root(capability.var())?.bound.as_ref()?.qualified(capability.mode))
        };
        self.behind_path(capability).or_else(bound)
    }

    /// Subcapturing, for one element.
    pub fn is_within(&self, capability: &Capability, upper: &Captures) -> bool {
        if upper.covers(capability) {
            return true;
        }
        // Only a path can cover a path, so without one the way to the roots does not matter.
        let has_paths: bool = upper.iter().any(|element| !element.path.fields.is_empty());
        let start: Captures = if has_paths { capability.clone().into() } else { self.roots_of(capability) };
        let mut pending: Vec<Capability> =
            start.iter().filter(|element| !upper.covers(element)).cloned().collect();
        let mut seen: FxHashSet<Capability> = FxHashSet::default();
        while let Some(capability) = pending.pop() {
            let Some(above) = self.above(&capability) else { return false };
            pending.extend(
                above.iter().filter(|next| !upper.covers(next) && seen.insert((*next).clone())).cloned(),
            );
        }
        true
    }

    /// A capture parameter that is bounded by reads is written `.rd` everywhere, so the modes tell.
    pub fn reads_only(&self, set: &Captures) -> bool {
        self.roots(set).is_all(Mode::Read)
    }

    /// `set` with each path from a local variable replaced by what it resolves to.
    pub fn without_local_paths(&self, set: &Captures, is_local: &dyn Fn(Var) -> bool) -> Captures {
        let mut result: Captures = Captures::EMPTY;
        let mut pending: Vec<Capability> = set.iter().rev().cloned().collect();
        let mut seen: Captures = Captures::EMPTY;
        while let Some(capability) = pending.pop() {
            match self.behind_path(&capability).filter(|_| is_local(capability.var())) {
                None => result.insert(capability),
                Some(_) if seen.covers(&capability) => {}
                Some(behind) => {
                    seen.insert(Capability::new(capability.var(), capability.mode));
                    pending.extend(behind.iter().cloned());
                }
            }
        }
        result
    }
}
