//! Separation. Two roots that differ are separate; a function's lock must then say so, and `justify` sees to that.

use crate::calculus::{Capability, Captures, Field, FieldKind, Mode, Var};
use crate::surface::state::env::Env;
use crate::surface::state::ledger::{Ledger, Mark};
use crate::surface::state::uses::{Use, use_set};
use crate::surface::state::vars::Tenure;
use rustc_hash::FxHashSet;

/// Two uses that interfere at `root`.
pub struct Interference<'u> {
    pub left: &'u Use,
    pub right: &'u Use,
    pub root: Var,
}

struct Separation<'s> {
    env: &'s Env,
    ledger: &'s mut Ledger,
    seen: FxHashSet<(Capability, Capability)>,
}

pub fn interference<'u>(
    env: &mut Env,
    ledger: &mut Ledger,
    left: &'u [Use],
    right: &'u [Use],
) -> Option<Interference<'u>> {
    env.spend(left.len() * right.len());
    if env.is_exhausted() {
        return None;
    }
    let mut separation: Separation<'_> = Separation { env, ledger, seen: FxHashSet::default() };
    let mut pairs = left.iter().flat_map(|left| right.iter().map(move |right| (left, right)));
    // Of `x += 1`, the write tells more than the read.
    let strongest = |all: &'u [Use], first: &'u Use| -> &'u Use {
        let is_stronger = |later: &&Use| {
            later.capability.path == first.capability.path
                && later.capability.mode > first.capability.mode
                && later.span.line == first.span.line
        };
        all.iter().find(is_stronger).unwrap_or(first)
    };
    pairs.find_map(|(first, second)| {
        let root: Var = separation.overlap(&first.capability, &second.capability)?;
        Some(Interference { left: strongest(left, first), right: strongest(right, second), root })
    })
}

/// A function may use what it borrows after it has consumed something else: that too rests on a lock.
pub fn justify_sequence(env: &Env, ledger: &mut Ledger, entered: Mark) {
    let taken: Vec<Var> = ledger.taken(env.depth()).to_vec();
    if taken.is_empty() {
        return;
    }
    let used: Captures = use_set(ledger.uses_since(entered));
    let mut separation: Separation<'_> = Separation { env, ledger, seen: FxHashSet::default() };
    for capability in &used {
        if !env.is_owned(&capability.clone().into()) {
            for root in &taken {
                separation.overlap(&Capability::new(*root, Mode::Consume), capability);
            }
        }
    }
}

impl Separation<'_> {
    /// A root that both reach and that at least one does more than read.
    fn overlap(&mut self, a: &Capability, b: &Capability) -> Option<Var> {
        let (older, younger): (&Capability, &Capability) = if a.var() <= b.var() { (a, b) } else { (b, a) };
        let both: Captures = [a.clone(), b.clone()].into_iter().collect();
        if self.env.reads_only(&both)
            || (self.are_own_fields(a, b) && !self.env.roots(&both).has_mode(Mode::Consume))
        {
            return None;
        }
        // Resolving the younger first lets two paths meet at a name that they share.
        let is_param_path: bool = self.env.depth_of(older.var()) >= self.env.depth_of(younger.var())
            && self.env.root(younger.var()).is_some_and(|root| root.tenure != Tenure::Made);
        let resolved = match self.env.behind_path(younger) {
            Some(behind) => Some((behind, older)),
            None => self.env.behind_path(older).filter(|_| is_param_path).map(|behind| (behind, younger)),
        };
        match resolved {
            Some(_) if !self.seen.insert((older.clone(), younger.clone())) => None,
            Some((behind, other)) => behind.iter().find_map(|element| self.overlap(element, other)),
            None if older.var() == younger.var() => Some(older.var()),
            None => {
                self.justify(younger.var(), older);
                None
            }
        }
    }

    fn are_own_fields(&self, a: &Capability, b: &Capability) -> bool {
        let is_own = |field: Field| -> bool {
            self.env.class(field.class).fields[field.index].kind != FieldKind::Borrowed
        };
        a.path
            .fork(&b.path)
            .is_some_and(|(left, right)| left.class == right.class && is_own(left) && is_own(right))
    }

    /// Notes what the core needs in order to see that `root` is separate from the older capability.
    fn justify(&mut self, root: Var, older: &Capability) {
        let Some(info) = self.env.root(root) else { return };
        let (tenure, depth): (Tenure, usize) = (info.tenure, info.depth);
        if depth == 0
            || depth > self.env.depth()
            || (info.is_owned() && self.env.is_owned(&older.clone().into()))
        {
            return;
        }
        if tenure == Tenure::Made {
            for source in self.ledger.taken(depth).to_vec() {
                self.overlap(&Capability::new(source, Mode::Consume), older);
            }
        } else if self.env.depth_of(older.var()) < depth {
            self.ledger.assume(depth, older.clone());
        }
    }
}
