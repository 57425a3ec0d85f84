//! What a capture set reaches, and subcapturing.

use super::Env;
use crate::calculus::{Capability, Captures, Mode, Type, Var};
use crate::surface::state::vars::Root;
use rustc_hash::FxHashSet;

impl Env {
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

    pub fn mode_at(&self, capability: &Capability, root: Var) -> Option<Mode> {
        self.roots_of(capability).iter().find(|reached| reached.var() == root).map(|reached| reached.mode)
    }

    /// Whether the type of `value` leads to `root`, at any depth.
    pub fn reaches(&self, value: Var, root: Var) -> bool {
        self.roots(&self.type_of(value).named_captures()).iter().any(|reached| reached.var() == root)
    }

    pub fn is_owned(&self, set: &Captures) -> bool {
        self.roots(set).iter().all(|root| self.root(root.var()).is_some_and(Root::is_owned))
    }

    /// Whether `value` is read-write, has no name, and reaches only what was made since `start`.
    pub fn is_unshared(&self, value: Var, start: Var) -> bool {
        self.name_of(value).is_none() && self.is_new(&self.type_of(value), start)
    }

    /// Whether a value of type `ty` is read-write, and reaches only what was made since `start`.
    pub fn is_new(&self, ty: &Type, start: Var) -> bool {
        let roots: Captures = self.roots(&ty.captures);
        self.is_writable_type(ty)
            && !roots.is_empty()
            && roots.iter().all(|root| root.var() >= start && self.is_made(root.var()))
    }

    /// Whether `set` leads to a field of `whole`.
    pub fn reaches_part_of(&self, set: &Captures, whole: Var) -> bool {
        let near: Captures = self.without_local_paths(set, &|var| var > whole);
        near.iter().any(|element| element.var() == whole && !element.path.fields.is_empty())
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

    /// `set` with each capture parameter whose bound only reads marked `.rd`.
    pub fn at_declared_mode(&self, set: &Captures) -> Captures {
        let only_reads = |var: Var| -> bool { self.root(var).is_some_and(|root| root.only_reads) };
        set.iter()
            .map(
                |element| {
                    if only_reads(element.var()) { element.qualified(Mode::Read) } else { element.clone() }
                },
            )
            .collect()
    }
}
