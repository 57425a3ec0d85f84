//! Subcapturing, kinding, and the predicates on roots.

use super::context::{Binding, Context};
use super::{Judgment, require};
use crate::calculus::{Capability, Captures, Mode};
use std::collections::HashSet;

impl Context<'_> {
    /// The capture variables that `set` resolves to, each at the mode at which it is reached.
    pub(super) fn roots(&self, set: &Captures) -> Captures {
        let mut roots: Captures = Captures::EMPTY;
        for capability in set {
            match self.binding(capability.var()) {
                Some(Binding::Term { roots: reached, .. }) => roots.add(&reached.qualified(capability.mode)),
                _ => roots.insert(capability.clone()),
            }
        }
        roots
    }

    pub(super) fn access_only(&self, set: &Captures) -> bool {
        !self.roots(set).has_mode(Mode::Consume)
    }

    pub(super) fn consumable(&self, set: &Captures) -> bool {
        self.roots(set).iter().all(|root| self.root(root.var()).is_some_and(|root| root.consumable))
    }

    pub(super) fn accessible(&self, set: &Captures) -> bool {
        self.roots(set).iter().all(|root| self.root(root.var()).is_some_and(|root| root.killed_at.is_none()))
    }

    /// `set` as a use set: alive, and with what it consumes named by its roots.
    pub(super) fn charge(&self, set: &Captures, rule: &'static str) -> Judgment<Captures> {
        if set.is_empty() {
            return Ok(Captures::EMPTY);
        }
        require(self.accessible(set), rule, "what it uses is accessible")?;
        let consumed: Captures =
            self.roots(set).iter().filter(|root| root.mode == Mode::Consume).cloned().collect();
        require(self.consumable(&consumed), rule, "what it consumes is consumable")?;
        Ok(set.iter().filter(|element| element.mode != Mode::Consume).chain(&consumed).cloned().collect())
    }

    /// A path is below what its variable captures. Qualifying the result is `sc-ro-mono` and `sc-consume-mono`.
    pub(super) fn sc_var(&self, capability: &Capability) -> Option<Captures> {
        Some(self.var(capability.var()).ok()?.outer_captures().qualified(capability.mode))
    }

    /// A capture variable is below its bound. A consumable one has none.
    fn sc_cvar(&self, capability: &Capability) -> Option<Captures> {
        Some(self.root(capability.var())?.bound.as_ref()?.qualified(capability.mode))
    }

    /// The next set above `capability`, if there is one.
    pub(super) fn resolve(&self, capability: &Capability) -> Option<Captures> {
        self.sc_var(capability).or_else(|| self.sc_cvar(capability))
    }

    /// Whether each element of `set` has `property`, or resolves to a set of which this is true.
    /// The loop is `sc-union` and `sc-trans`, and for kinds `k-empty`, `k-union` and `k-sc`.
    fn resolves_to(&self, set: &Captures, property: impl Fn(&Capability) -> bool) -> bool {
        let mut pending: Vec<Capability> = set.iter().filter(|element| !property(element)).cloned().collect();
        if pending.is_empty() {
            return true;
        }
        let mut seen: HashSet<Capability> = HashSet::new();
        while let Some(capability) = pending.pop() {
            let Some(above) = self.resolve(&capability) else { return false };
            pending
                .extend(above.iter().filter(|next| !property(next) && seen.insert((*next).clone())).cloned());
        }
        true
    }

    /// `covers` is `sc-elem`, `sc-mode`, `sc-ro` and `sc-path`.
    pub(super) fn subcaptures(&self, lower: &Captures, upper: &Captures) -> bool {
        self.resolves_to(lower, |capability| upper.covers(capability))
    }

    /// Kind `ro`, and access-only.
    pub(super) fn reads_only(&self, set: &Captures) -> bool {
        self.resolves_to(set, |capability| self.k_ro(capability) || self.k_imm(capability))
    }

    fn k_ro(&self, capability: &Capability) -> bool {
        capability.mode == Mode::Read && self.access_only(&capability.clone().into())
    }

    fn k_imm(&self, capability: &Capability) -> bool {
        self.locks.iter().flat_map(|lock| &lock.read_only).any(|entry| entry.covers(capability))
    }

    /// `uses`, without the variables bound after `time`: a path gives way to what it resolves to.
    pub(super) fn outside(&self, uses: &Captures, time: u32) -> Captures {
        let mut outside: Captures = Captures::EMPTY;
        let mut pending: Vec<Capability> = uses.iter().rev().cloned().collect();
        let mut seen: Captures = Captures::EMPTY;
        while let Some(capability) = pending.pop() {
            if self.bound_at(capability.var()) <= time {
                outside.insert(capability);
            } else if let Some(above) = self.sc_var(&capability).filter(|_| !seen.covers(&capability)) {
                seen.insert(Capability::new(capability.var(), capability.mode));
                pending.extend(above.iter().cloned());
            }
        }
        outside
    }
}
