//! Separation. Two roots that differ are separate; a function's lock must then say so, and `justify` sees to that.

use super::uses::Use;
use crate::calculus::{Capability, Captures, Field, FieldKind, Mode, Var};
use crate::surface::Checker;
use crate::surface::state::vars::Tenure;
use rustc_hash::FxHashSet;

/// Two uses that interfere at `root`.
pub struct Interference<'u> {
    pub left: &'u Use,
    pub right: &'u Use,
    pub root: Var,
}

type Seen = FxHashSet<(Capability, Capability)>;

impl Checker<'_> {
    pub fn interference<'u>(&mut self, left: &'u [Use], right: &'u [Use]) -> Option<Interference<'u>> {
        self.budget.spend(left.len() * right.len());
        if self.budget.is_spent() {
            return None;
        }
        let mut seen: Seen = Seen::default();
        let mut pairs = left.iter().flat_map(|left| right.iter().map(move |right| (left, right)));
        pairs.find_map(|(left, right)| {
            let root: Var = self.overlap(&left.capability, &right.capability, &mut seen)?;
            Some(Interference { left, right, root })
        })
    }

    /// A root that both reach and that at least one does more than read.
    fn overlap(&mut self, a: &Capability, b: &Capability, seen: &mut Seen) -> Option<Var> {
        let (older, younger): (&Capability, &Capability) = if a.var() <= b.var() { (a, b) } else { (b, a) };
        let both: Captures = [a.clone(), b.clone()].into_iter().collect();
        if self.reads_only(&both) || (self.are_own_fields(a, b) && !self.roots(&both).has_mode(Mode::Consume))
        {
            return None;
        }
        // Resolving the younger first lets two paths meet at a name that they share.
        let is_param_path: bool = self.depth_of(older.var()) >= self.depth_of(younger.var())
            && self.root(younger.var()).is_some_and(|root| root.tenure != Tenure::Made);
        let resolved = match self.behind_path(younger) {
            Some(behind) => Some((behind, older)),
            None => self.behind_path(older).filter(|_| is_param_path).map(|behind| (behind, younger)),
        };
        match resolved {
            Some(_) if !seen.insert((older.clone(), younger.clone())) => None,
            Some((behind, other)) => behind.iter().find_map(|element| self.overlap(element, other, seen)),
            None if older.var() == younger.var() => Some(older.var()),
            None => {
                self.justify(younger.var(), older, seen);
                None
            }
        }
    }

    fn are_own_fields(&self, a: &Capability, b: &Capability) -> bool {
        let is_own = |field: Field| -> bool {
            self.classes[field.class.0].fields[field.index].kind != FieldKind::Borrowed
        };
        a.path
            .fork(&b.path)
            .is_some_and(|(left, right)| left.class == right.class && is_own(left) && is_own(right))
    }

    /// Notes what the core needs in order to see that `root` is separate from the older capability.
    fn justify(&mut self, root: Var, older: &Capability, seen: &mut Seen) {
        let Some(info) = self.root(root) else { return };
        let (tenure, depth): (Tenure, usize) = (info.tenure, info.depth);
        if depth == 0
            || depth >= self.frames.len()
            || (info.is_owned() && self.is_owned(&older.clone().into()))
        {
            return;
        }
        if tenure == Tenure::Made {
            for source in self.frames[depth].taken.clone() {
                self.overlap(&Capability::new(source, Mode::Consume), older, seen);
            }
        } else if self.depth_of(older.var()) < depth {
            self.frames[depth].assumed.insert(older.clone());
        }
    }

    /// A function may use what it borrows after it has consumed something else: that too rests on a lock.
    pub fn justify_sequence(&mut self, first_use: usize) {
        let taken: Vec<Var> = self.frame().taken.clone();
        if taken.is_empty() {
            return;
        }
        let used: Captures = super::uses::use_set(&self.uses[first_use..]);
        let mut seen: Seen = Seen::default();
        for capability in &used {
            if !self.is_owned(&capability.clone().into()) {
                for root in &taken {
                    self.overlap(&Capability::new(*root, Mode::Consume), capability, &mut seen);
                }
            }
        }
    }
}
