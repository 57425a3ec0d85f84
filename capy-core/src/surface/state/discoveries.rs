//! What a declaration means, where only later code shows it. A pass that finds out more is done again.

use crate::span::Span;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Fact {
    /// Only the initialisers of the class of this name show that it is mutable.
    Mutable(Span),
    /// The `var` of this name owns its value.
    Owning(Span),
    /// A closure reads the owning `var` of this name.
    Captured(Span),
    /// This arm consumes an `own` field of the matched value.
    Splits(Span),
    /// This arm also uses the whole value, so it is taken apart only where a field is consumed.
    SplitsLate(Span),
    /// That arm consumes a field in this statement or branch.
    SplitsAt(Span, Span),
    /// The block uses a channel, so the rounds of a parallel loop may wait for each other.
    Waits,
}

#[derive(Default)]
pub struct Discoveries {
    facts: FxHashSet<Fact>,
    /// For the name of each `var` that may own its value, the first token of each assignment.
    assignments: FxHashMap<Span, FxHashSet<u32>>,
    is_stale: bool,
}

impl Discoveries {
    pub fn holds(&self, fact: Fact) -> bool {
        self.facts.contains(&fact)
    }

    pub fn learn(&mut self, fact: Fact) {
        self.is_stale |= self.facts.insert(fact);
    }

    pub fn note_assignment(&mut self, var: Span, assignment: Span) {
        let is_new: bool = self.assignments.entry(var).or_default().insert(assignment.first);
        self.is_stale |= is_new && self.holds(Fact::Owning(var));
    }

    pub fn is_assigned_in(&self, var: Span, code: Span) -> bool {
        self.assignments.get(&var).into_iter().flatten().any(|at| (code.first..=code.last).contains(at))
    }

    /// Whether the pass that has just ended has found out something.
    pub fn take_news(&mut self) -> bool {
        std::mem::take(&mut self.is_stale)
    }
}
