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

    /// An access-only capture variable is below its bound.
    pub(super) fn sc_cvar(&self, capability: &Capability) -> Option<Captures> {
        let root = self.root(capability.var()).filter(|root| !root.consumable)?;
        Some(root.bound.as_ref()?.qualified(capability.mode))
    }

    /// The next set above `capability`, if there is one.
    pub(super) fn resolve(&self, capability: &Capability) -> Option<Captures> {
        self.sc_var(capability).or_else(|| self.sc_cvar(capability))
    }

    /// `sc-union` and `sc-trans` are the loop; `covers` is `sc-elem`, `sc-mode`, `sc-ro` and `sc-path`.
    pub(super) fn subcaptures(&self, lower: &Captures, upper: &Captures) -> bool {
        let mut pending: Vec<Capability> =
            lower.iter().filter(|element| !upper.covers(element)).cloned().collect();
        if pending.is_empty() {
            return true;
        }
        let mut seen: HashSet<Capability> = HashSet::new();
        while let Some(capability) = pending.pop() {
            let Some(above) = self.resolve(&capability) else { return false };
            pending.extend(
                above.iter().filter(|next| !upper.covers(next) && seen.insert((*next).clone())).cloned(),
            );
        }
        true
    }

    /// Kind `ro`, and access-only. `k-empty` and `k-union` are the loop, `k-sc` the step to roots and bounds.
    pub(super) fn reads_only(&self, set: &Captures) -> bool {
        let by_bound =
            |root: &Capability| -> bool { self.sc_cvar(root).is_some_and(|bound| self.reads_only(&bound)) };
        let by_root = |root: &Capability| -> bool { Self::k_ro(root) || self.k_imm(root) || by_bound(root) };
        set.iter()
            .all(|element| self.k_imm(element) || self.roots(&element.clone().into()).iter().all(by_root))
    }

    fn k_ro(root: &Capability) -> bool {
        root.mode == Mode::Read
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
