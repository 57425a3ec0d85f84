//! The typing context: bindings, locks and kills.

use super::{Fault, Judgment, require};
use crate::calculus::{
    Builtin, Capability, Captures, Class, ClassId, Lock, Mode, Object, Packed, Path, Program, Signature,
    Type, Var, VarSupply,
};
use std::collections::HashMap;
use std::rc::Rc;

pub(super) enum Binding {
    Term {
        ty: Type,
        /// The roots of the outer captures of `ty`.
        roots: Captures,
        /// The path that the variable was read from, or is the view of.
        alias: Option<Capability>,
        /// An older name that always means the same object, if there is one.
        identity: Option<Path>,
    },
    Type {
        bound: Type,
    },
    Capture(Root),
    Label,
}

#[derive(Default)]
pub(super) struct Root {
    pub bound: Option<Captures>,
    pub consumable: bool,
    /// For a witness of an unpack: which roots from beyond its function's own unpacks it may have been made of.
    pub origin: Option<Vec<Var>>,
    pub killed_at: Option<u32>,
    pub consumed: bool,
}

struct Entry {
    binding: Binding,
    bound_at: u32,
    depth: u32,
    in_scope: bool,
}

pub(super) struct Context<'p> {
    entries: Vec<Option<Entry>>,
    scope: Vec<Var>,
    kills: Vec<Var>,
    clock: u32,
    /// How many functions enclose the current term.
    pub depth: u32,
    /// How many blocks do.
    pub blocks: u32,
    pub locks: Vec<Lock>,
    /// The blocks around the current term that it may leave, and their types.
    pub labels: Vec<(Var, Packed)>,
    pub classes: &'p [Class],
    pub declared: Vec<bool>,
    /// The locked signatures so far, and whether each is the owning one.
    pub builtins: HashMap<(Builtin, bool), Rc<Signature>>,
    pub supply: VarSupply,
    /// The variables from this one on are the kernel's own.
    pub first_unused: Var,
}

impl<'p> Context<'p> {
    pub fn new(program: &'p Program) -> Context<'p> {
        Context {
            entries: Vec::new(),
            scope: Vec::new(),
            kills: Vec::new(),
            clock: 0,
            depth: 0,
            blocks: 0,
            locks: Vec::new(),
            labels: Vec::new(),
            classes: &program.classes,
            declared: vec![false; program.classes.len()],
            builtins: HashMap::new(),
            supply: program.supply.clone(),
            first_unused: program.supply.peek(),
        }
    }

    /// The type of each term variable, which roots are consumed, and the variables still unused.
    pub fn into_facts(self) -> (Vec<Option<Type>>, Vec<bool>, VarSupply) {
        let facts = self.entries.into_iter().map(|entry| match entry.map(|entry| entry.binding) {
            Some(Binding::Term { ty, .. }) => (Some(ty), false),
            Some(Binding::Capture(root)) => (None, root.consumed),
            _ => (None, false),
        });
        let (types, consumed) = facts.unzip();
        (types, consumed, self.supply)
    }

    /// Runs `judge`, then forgets the bindings, locks and kills that it added.
    pub fn scoped<T>(&mut self, judge: impl FnOnce(&mut Self) -> Judgment<T>) -> Judgment<T> {
        let (scope, locks, kills): (usize, usize, usize) =
            (self.scope.len(), self.locks.len(), self.kills.len());
        let result: Judgment<T> = judge(self);
        for var in self.kills.split_off(kills) {
            self.root_mut(var).into_iter().for_each(|root| root.killed_at = None);
        }
        for var in self.scope.split_off(scope) {
            self.entries[var.index()].iter_mut().for_each(|entry| entry.in_scope = false);
        }
        self.locks.truncate(locks);
        result
    }

    pub fn bind(&mut self, var: Var, binding: Binding) -> Judgment {
        require(var < self.supply.peek(), "wf", "every variable comes from the program's supply")?;
        if self.entries.len() <= var.index() {
            self.entries.resize_with(self.supply.peek().index(), || None);
        }
        require(self.entries[var.index()].is_none(), "wf", "each variable is bound once")?;
        self.clock += 1;
        self.entries[var.index()] =
            Some(Entry { binding, bound_at: self.clock, depth: self.depth, in_scope: true });
        self.scope.push(var);
        Ok(())
    }

    pub fn bind_term(&mut self, var: Var, ty: Type) -> Judgment {
        self.bind_alias(var, ty, None, None)
    }

    pub fn bind_alias(
        &mut self,
        var: Var,
        ty: Type,
        alias: Option<Capability>,
        identity: Option<Path>,
    ) -> Judgment {
        let roots: Captures = self.roots(&ty.outer_captures());
        self.bind(var, Binding::Term { ty, roots, alias, identity })
    }

    /// The name by which the types of nodes know the object in `var`.
    pub fn identity(&self, var: Var) -> Path {
        match self.binding(var) {
            Some(Binding::Term { identity: Some(identity), .. }) => identity.clone(),
            _ => Path::of(var),
        }
    }

    fn entry(&self, var: Var) -> Option<&Entry> {
        match self.entries.get(var.index()) {
            Some(Some(entry)) if entry.in_scope => Some(entry),
            _ => None,
        }
    }

    pub fn binding(&self, var: Var) -> Option<&Binding> {
        Some(&self.entry(var)?.binding)
    }

    /// When `var` was bound, on the clock of `now` and `Root::killed_at`.
    pub fn bound_at(&self, var: Var) -> u32 {
        self.entry(var).map_or(0, |entry| entry.bound_at)
    }

    pub fn now(&self) -> u32 {
        self.clock
    }

    pub fn is_of_this_function(&self, var: Var) -> bool {
        self.entry(var).is_some_and(|entry| entry.depth == self.depth)
    }

    /// The type of a variable. Naming it uses nothing.
    pub fn var(&self, var: Var) -> Judgment<&Type> {
        match self.binding(var) {
            Some(Binding::Term { ty, .. }) => Ok(ty),
            _ => Err(Fault::new("var", "the variable is in scope")),
        }
    }

    /// The path that `var` stands for as an argument.
    pub fn path_of(&self, var: Var) -> Capability {
        match self.binding(var) {
            Some(Binding::Term { alias: Some(alias), .. }) => alias.clone(),
            _ => Capability::new(var, Mode::Write),
        }
    }

    pub fn root(&self, var: Var) -> Option<&Root> {
        match self.binding(var) {
            Some(Binding::Capture(root)) => Some(root),
            _ => None,
        }
    }

    fn root_mut(&mut self, var: Var) -> Option<&mut Root> {
        match &mut self.entries.get_mut(var.index())?.as_mut()?.binding {
            Binding::Capture(root) => Some(root),
            _ => None,
        }
    }

    /// The paper's `Γ ⊖ C`.
    pub fn kill(&mut self, uses: &Captures) {
        let now: u32 = self.clock;
        for consumed in uses.iter().filter(|capability| capability.mode == Mode::Consume) {
            if let Some(root) = self.root_mut(consumed.var()) {
                (root.killed_at, root.consumed) = (Some(now), true);
                self.kills.push(consumed.var());
            }
        }
    }

    pub fn class(&self, class: ClassId) -> Judgment<&'p Class> {
        self.classes.get(class.0).ok_or(Fault::new("wf", "the class exists"))
    }

    pub fn is_mutable(&self, object: &Object) -> bool {
        object.is_mutable(&|id| self.classes.get(id.0))
    }
}
