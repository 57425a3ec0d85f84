//! Leaving a block early. What a path consumes before it jumps is charged where it lands, not where it leaves.

use super::context::Context;
use super::{Fault, Judgment, Typing};
use crate::calculus::{Capability, Captures, Exit, Mode, Packed, Type, Var};

/// The ways out of a term, besides its end.
#[derive(Default)]
pub(super) struct Flow {
    /// Each label that it may jump to, with the roots consumed on the way there.
    exits: Vec<(Var, Captures)>,
    /// Whether it never reaches its end.
    always_jumps: bool,
}

fn consumed(uses: &Captures) -> Captures {
    uses.iter().filter(|capability| capability.mode == Mode::Consume).cloned().collect()
}

impl Flow {
    fn add(&mut self, label: Var, roots: &Captures) {
        match self.exits.iter_mut().find(|(known, _)| *known == label) {
            Some((_, known)) => known.add(roots),
            None => self.exits.push((label, roots.clone())),
        }
    }

    /// Goes on with `next`, after having used `before`.
    pub fn then(&mut self, before: &Captures, next: Flow) {
        for (label, roots) in &next.exits {
            self.add(*label, &roots.union(&consumed(before)));
        }
        self.always_jumps |= next.always_jumps;
    }

    /// One of the two runs.
    pub fn or(mut self, other: Flow) -> Flow {
        other.exits.iter().for_each(|(label, roots)| self.add(*label, roots));
        Flow { always_jumps: self.always_jumps && other.always_jumps, ..self }
    }

    /// It may not run at all.
    pub fn optional(self) -> Flow {
        Flow { always_jumps: false, ..self }
    }

    /// The uses of a block with this flow, as its end sees them. Takes out the jumps that land there.
    pub fn land(&mut self, label: Option<Var>, mut uses: Captures) -> Captures {
        if self.always_jumps {
            let touched = |used: &Capability| Capability { mode: used.mode.min(Mode::Write), ..used.clone() };
            uses = uses.iter().map(touched).collect();
        }
        if let Some(at) = self.exits.iter().position(|(target, _)| Some(*target) == label) {
            uses.add(&self.exits.swap_remove(at).1);
            self.always_jumps = false;
        }
        uses
    }

    pub fn map(&mut self, change: impl Fn(&Captures) -> Captures) {
        self.exits.iter_mut().for_each(|(_, roots)| *roots = change(roots));
    }

    pub fn consumes_nothing(&self) -> bool {
        self.exits.iter().all(|(_, roots)| roots.is_empty())
    }
}

impl Context<'_> {
    /// The rule `exit`: a pack, at the type of the block that it leaves.
    pub(super) fn exit(&mut self, exit: &Exit) -> Judgment<Typing> {
        let target: Option<&(Var, Packed)> = self.labels.iter().rfind(|(label, _)| *label == exit.label);
        let ty: Packed =
            target.ok_or(Fault::new("exit", "its block is around it, in this thread and call"))?.1.clone();
        let uses: Captures = self.pack(exit.value, &exit.witnesses, &ty)?;
        let flow: Flow = Flow { exits: vec![(exit.label, uses.clone())], always_jumps: true };
        Ok(Typing { ty: Type::BOTTOM.into(), uses, flow })
    }

    /// Runs `judge` where no label is in reach: in a function, or on a side of a `par`.
    pub(super) fn sealed<T>(&mut self, judge: impl FnOnce(&mut Self) -> Judgment<T>) -> Judgment<T> {
        let outer: Vec<(Var, Packed)> = std::mem::take(&mut self.labels);
        let result: Judgment<T> = judge(self);
        self.labels = outer;
        result
    }
}
