//! What is known of each variable and class.

mod classes;
mod reach;

use super::budget::Budget;
use super::vars::{History, Root, Tenure, Value, VarInfo};
use crate::calculus::{
    Bound, Capability, CaptureParam, Captures, Class, Literal, Mode, Names, Path, Role, Shape, Signature,
    Type, Var, VarSupply,
};
use crate::print::Notation;
use crate::span::{Name, Span};
use crate::surface::findings::{Binding, BindingKind};
use rustc_hash::FxHashSet;

pub struct Env {
    supply: VarSupply,
    vars: Vec<VarInfo>,
    names: Names,
    bindings: Vec<Binding>,
    classes: Vec<Class>,
    inferred: FxHashSet<Var>,
    /// The functions around the current expression, apart from the block itself.
    depth: usize,
    budget: Budget,
}

/// What outlives the check of a block.
pub struct Known {
    pub supply: VarSupply,
    pub names: Names,
    pub classes: Vec<Class>,
    /// In the order in which they were checked.
    pub bindings: Vec<Binding>,
    pub budget: Budget,
}

impl Env {
    pub fn new(budget: Budget) -> Env {
        let (supply, vars, names, bindings, classes, inferred) = Default::default();
        Env { supply, vars, names, bindings, classes, inferred, depth: 0, budget }
    }

    pub fn finish(self) -> Known {
        let Env { supply, names, classes, bindings, budget, .. } = self;
        Known { supply, names, classes, bindings, budget }
    }

    pub fn supply(&self) -> &VarSupply {
        &self.supply
    }

    pub fn fresh(&self) -> Var {
        self.supply.fresh()
    }

    /// Every variable made so far is less than this one.
    pub fn next_var(&self) -> Var {
        self.supply.peek()
    }

    pub fn spend(&mut self, steps: usize) {
        self.budget.spend(steps);
    }

    pub fn replace_budget(&mut self, budget: Budget) -> Budget {
        std::mem::replace(&mut self.budget, budget)
    }

    pub fn count_expression(&mut self) {
        self.budget.step();
    }

    /// Whether the block has used up its share of work.
    pub fn is_exhausted(&self) -> bool {
        self.budget.is_spent()
    }

    pub fn depth(&self) -> usize {
        self.depth
    }

    /// What is defined from now on belongs to the function at `depth`.
    pub fn set_depth(&mut self, depth: usize) {
        self.depth = depth;
    }

    pub fn define(&mut self, var: Var, info: VarInfo) {
        if self.vars.len() <= var.index() {
            self.vars.resize_with(var.index() + 1, VarInfo::default);
        }
        self.vars[var.index()] = info;
    }

    pub fn define_value(&mut self, var: Var, ty: Type, history: History) {
        let roots: Captures = self.roots(&ty.outer_captures());
        self.spend(roots.iter().len());
        self.define(
            var,
            VarInfo::Value(Value {
                ty,
                roots,
                alias: None,
                identity: None,
                history,
                literal: None,
                depth: self.depth(),
            }),
        );
    }

    pub fn new_root(&mut self, span: Span) -> Var {
        let root: Var = self.fresh();
        self.define(root, VarInfo::Root(Root::new(Tenure::Made, self.depth(), span)));
        root
    }

    pub fn define_capture_param(&mut self, param: &CaptureParam, span: Span) {
        let tenure: Tenure = match param.role {
            Role::Explicit => Tenure::Abstract,
            Role::Borrowed(_) => Tenure::Lent,
            Role::Owned(_) => Tenure::Handed,
        };
        let (bound, only_reads): (Option<Captures>, bool) = match &param.bound {
            Bound::Top => (None, false),
            Bound::ReadOnly => (None, true),
            Bound::Set(set) => (Some(set.clone()), self.reads_only(set)),
        };
        self.define(
            param.var,
            VarInfo::Root(Root { bound, only_reads, ..Root::new(tenure, self.depth(), span) }),
        );
    }

    /// Makes the binders of `signature` variables of the current function.
    pub fn define_binders(&mut self, signature: &Signature, span: Span) {
        for param in &signature.types {
            self.define(param.var, VarInfo::Type { bound: param.bound.clone() });
        }
        signature.captures.iter().for_each(|param| self.define_capture_param(param, span));
        for param in &signature.params {
            self.define_value(param.var, param.ty.clone(), History::Unknown);
        }
    }

    /// Notes the path that `value` was read from, or is the view of.
    pub fn set_alias(&mut self, value: Var, path: Capability) {
        if let Some(VarInfo::Value(value)) = self.vars.get_mut(value.index()) {
            value.alias = Some(path);
        }
    }

    pub fn set_identity(&mut self, value: Var, identity: Option<Path>) {
        if let Some(VarInfo::Value(value)) = self.vars.get_mut(value.index()) {
            value.identity = identity;
        }
    }

    /// The name by which the types of nodes know the object in `var`.
    pub fn identity(&self, var: Var) -> Path {
        self.value(var).and_then(|value| value.identity.clone()).unwrap_or(Path::of(var))
    }

    pub fn set_literal(&mut self, value: Var, literal: Literal) {
        if let Some(VarInfo::Value(value)) = self.vars.get_mut(value.index()) {
            value.literal = Some(literal);
        }
    }

    /// The number that `value` is written as. Once it has a name, it has the type of that name.
    pub fn literal_of(&self, value: Var) -> Option<&Literal> {
        self.value(value)?.literal.as_ref().filter(|_| self.name_of(value).is_none())
    }

    pub fn set_held_by_field(&mut self, root: Var, is_held: bool) {
        if let Some(VarInfo::Root(root)) = self.vars.get_mut(root.index()) {
            root.is_field = is_held;
        }
    }

    pub fn value(&self, var: Var) -> Option<&Value> {
        match self.vars.get(var.index()) {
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

    /// The first bound above a type variable that is no variable itself.
    pub fn promoted(&self, ty: &Type) -> Option<Type> {
        let Shape::Var(var) = ty.shape else { return None };
        let bound: Type = self.bound_of(var).capturing(&ty.captures);
        Some(self.promoted(&bound).unwrap_or(bound))
    }

    pub fn is_made(&self, root: Var) -> bool {
        self.root(root).is_some_and(|info| info.tenure == Tenure::Made)
    }

    pub fn name_of(&self, var: Var) -> Option<&Name> {
        self.names.get(var)
    }

    pub fn set_name(&mut self, var: Var, name: Name) {
        self.names.set(var, name);
    }

    /// Gives `var` the user's name, and the same to each root that it is the first to hold.
    pub fn christen(&mut self, var: Var, name: &Name, kind: BindingKind) {
        self.names.set(var, name.clone());
        let identity: Path = self.identity(var);
        if identity.fields.is_empty()
            && self.names.get(identity.var).is_none()
            && self.is_mutable_type(&self.type_of(var))
        {
            self.names.set(identity.var, name.clone());
        }
        let ty: Type = self.type_of(var);
        let roots = self.roots(&ty.outer_captures());
        // A `def` only uses what is there already.
        for root in roots.iter().filter(|_| kind != BindingKind::Def) {
            if self.names.get(root.var()).is_none() {
                self.names.set(root.var(), name.clone());
            }
        }
        if !name.span.is_library() {
            self.bindings.push(Binding { name: name.clone(), var, kind, ty, roots });
        }
    }

    /// The parameter whose `any` is `root`.
    pub fn parameter_of(&self, root: Var) -> Option<&Binding> {
        let name: Span = self.name_of(root).filter(|_| !self.is_made(root))?.span;
        self.bindings.iter().rfind(|binding| {
            binding.name.span == name
                && self.value(binding.var).is_some_and(|value| value.ty.as_object().is_some())
        })
    }

    /// Notes that the parameter whose `any` is `root` has its type from what is expected of its closure.
    pub fn set_inferred(&mut self, root: Var) {
        self.inferred.insert(root);
    }

    pub fn is_inferred(&self, root: Var) -> bool {
        self.inferred.contains(&root)
    }

    pub fn notation(&self) -> Notation<'_> {
        Notation::new(&self.names, &self.classes)
    }
}
