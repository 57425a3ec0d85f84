//! Separation, disjointness, and the satisfaction of locks.

use super::context::{Context, Root};
use super::{Judgment, require};
use crate::calculus::{Capability, Captures, ClassKind, Field, FieldKind, Lock, Mode, Path, Var};
use std::collections::HashMap;

/// One search for a derivation. Paths can meet again, so it remembers the pairs that it has resolved.
pub(super) struct Separation<'c, 'p> {
    context: &'c Context<'p>,
    resolved: HashMap<(Capability, Capability), bool>,
}

impl<'c, 'p> Separation<'c, 'p> {
    pub fn new(context: &'c Context<'p>) -> Separation<'c, 'p> {
        Separation { context, resolved: HashMap::new() }
    }

    /// `sep-empty`, `sep-union` and `sep-symm`.
    fn sets(&mut self, left: &Captures, right: &Captures) -> bool {
        left.iter().all(|a| right.iter().all(|b| self.pair(a, b)))
    }

    pub fn pair(&mut self, a: &Capability, b: &Capability) -> bool {
        let swapped: bool = self.context.bound_at(a.var()) > self.context.bound_at(b.var());
        let (older, younger): (&Capability, &Capability) = if swapped { (b, a) } else { (a, b) };
        if self.sep_consumable(older, younger)
            || self.sep_lock(a, b)
            || self.sep_ro(a, b)
            || self.sep_field(a, b)
        {
            return true;
        }
        let key: (Capability, Capability) = (older.clone(), younger.clone());
        if let Some(known) = self.resolved.get(&key) {
            return *known;
        }
        let holds: bool =
            self.sep_sc(younger, older) || self.sep_witness(younger, older) || self.sep_sc(older, younger);
        self.resolved.insert(key, holds);
        holds
    }

    fn sep_ro(&self, a: &Capability, b: &Capability) -> bool {
        self.context.reads_only(&a.clone().into()) && self.context.reads_only(&b.clone().into())
    }

    fn sep_sc(&mut self, lower: &Capability, other: &Capability) -> bool {
        self.context.resolve(lower).is_some_and(|above| above.iter().all(|element| self.pair(element, other)))
    }

    fn sep_lock(&self, a: &Capability, b: &Capability) -> bool {
        self.context.locks.iter().any(|lock| {
            let entries = || lock.separate.iter().enumerate();
            entries()
                .any(|(i, first)| first.covers(a) && entries().any(|(j, second)| i != j && second.covers(b)))
        })
    }

    /// Two consumable roots that were alive at one time.
    fn sep_consumable(&self, older: &Capability, younger: &Capability) -> bool {
        let consumable =
            |var: Var| -> Option<&Root> { self.context.root(var).filter(|root| root.consumable) };
        let (Some(first), Some(_)) = (consumable(older.var()), consumable(younger.var())) else {
            return false;
        };
        older.var() != younger.var()
            && first.killed_at.is_none_or(|time| self.context.bound_at(younger.var()) <= time)
    }

    /// The ownership lock of `unpack`: a witness is new memory, or memory that its term consumed.
    fn sep_witness(&mut self, witness: &Capability, older: &Capability) -> bool {
        let Some(Root { origin: Some(origin), .. }) = self.context.root(witness.var()) else { return false };
        witness.var() != older.var()
            && self.context.accessible(&older.clone().into())
            && origin.iter().all(|source| self.pair(&Capability::new(*source, Mode::Consume), older))
    }

    /// Two fields of one object, neither of them borrowed.
    fn sep_field(&self, a: &Capability, b: &Capability) -> bool {
        let Some((left, right)) = a.path.fork(&b.path) else { return false };
        let is_own = |field: Field| -> bool {
            self.context.field(field).is_ok_and(|declared| declared.kind != FieldKind::Borrowed)
        };
        let both: Captures = [a.clone(), b.clone()].into_iter().collect();
        left.class == right.class && is_own(left) && is_own(right) && self.context.access_only(&both)
    }
}

impl Context<'_> {
    pub(super) fn separate(&self, left: &Captures, right: &Captures) -> bool {
        Separation::new(self).sets(left, right)
    }

    /// Whether the sets are consumable and alive, and share no root, even to read it.
    pub(super) fn disjoint(&self, sets: &[Captures]) -> bool {
        let mut taken: Captures = Captures::EMPTY;
        sets.iter().all(|set| {
            let roots: Captures = self.roots(set).qualified(Mode::Read);
            let is_new: bool = roots.iter().all(|root| !taken.covers(root));
            taken.add(&roots);
            is_new && self.consumable(set) && self.accessible(set)
        })
    }

    /// Whether each set is another `own` field of one case. Consuming them ends the whole value, and leaves its parts.
    pub(super) fn own_parts(&self, sets: &[Captures]) -> bool {
        let paths: Vec<&Path> = sets.iter().flatten().map(|element| &element.path).collect();
        let is_case = |field: Field| -> bool {
            self.class(field.class).is_ok_and(|class| class.kind == ClassKind::Enum)
        };
        let forks = |a: &Path, b: &Path| -> bool {
            a.fork(b).is_some_and(|(left, right)| left.class == right.class && is_case(left))
        };
        paths.iter().enumerate().all(|(at, a)| paths[..at].iter().all(|b| forks(a, b)))
    }

    pub(super) fn sat(&self, lock: &Lock, rule: &'static str) -> Judgment {
        require(
            lock.read_only.iter().all(|entry| self.reads_only(entry)),
            rule,
            "the lock's read-only entries only read",
        )?;
        let apart = |(at, entry): (usize, &Captures)| -> bool {
            lock.separate[..at].iter().all(|earlier| self.separate(earlier, entry))
        };
        require(lock.separate.iter().enumerate().all(apart), rule, "the lock's entries are separate")
    }
}
