//! Consuming the `own` fields of a matched value one by one.
//!
//! The fields are aliases of the value, until it is taken apart: that consumes it, and makes each field fresh.

use super::Checker;
use super::blocks::Ending;
use crate::calculus::{Block, Captures, Mode, Packed, Term, Type, Var};
use crate::span::{Name, Span};
use crate::surface::state::discoveries::Fact;
use crate::surface::state::entity::Entity;
use crate::surface::state::ledger::{Reason, Violation};
use crate::surface::state::uses::{Action, Use};

const VERB: &str = "takes apart";

/// A matched value, and the names that a pattern has for its `own` fields.
#[derive(Clone)]
pub struct Parts {
    pub whole: Var,
    pub names: Vec<(Name, Var)>,
}

#[derive(Clone)]
pub struct OpenArm {
    span: Span,
    parts: Parts,
    /// The innermost statement or branch of the arm's own function.
    point: Span,
    depth: usize,
}

impl Checker<'_> {
    /// From here to the end of the scope, these fields of the pattern at `span` may be consumed.
    pub fn open_parts(&mut self, span: Span, all: Vec<Parts>) {
        for parts in all {
            let span: Span = Span { first: parts.names[0].0.span.first, ..span };
            if self.discoveries.holds(Fact::Splits(span)) && !self.discoveries.holds(Fact::SplitsLate(span)) {
                self.split(&parts, span);
            } else {
                self.context.arms.push(OpenArm { span, parts, point: span, depth: self.env.depth() });
            }
        }
    }

    /// Checks a statement or a branch, at whose start a value may be taken apart. The caller gives it a scope.
    pub fn at_point<T>(&mut self, point: Span, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer: Vec<OpenArm> = self.context.arms.clone();
        for (at, arm) in outer.iter().enumerate() {
            if arm.depth == self.env.depth() {
                self.context.arms[at].point = point;
                if self.discoveries.holds(Fact::SplitsAt(arm.span, point))
                    && self.discoveries.holds(Fact::SplitsLate(arm.span))
                {
                    self.split(&arm.parts, arm.span);
                }
            }
        }
        let checked: T = check(self);
        self.context.arms.iter_mut().zip(outer).for_each(|(arm, before)| arm.point = before.point);
        checked
    }

    fn split(&mut self, Parts { whole, names }: &Parts, span: Span) {
        if self.ledger.check_mention(&self.env, *whole, span).is_some() {
            return;
        }
        let types: Vec<Type> = names.iter().map(|(_, part)| self.env.type_of(*part)).collect();
        let fresh = types.iter().map(|ty| Packed::fresh(&ty.stripped(), self.env.supply()));
        let (witnesses, parts): (Vec<Vec<Var>>, Vec<Type>) =
            fresh.map(|packed| (packed.witnesses, packed.ty)).unzip();
        // A tuple has two parts or more.
        let goal: Packed =
            Packed { witnesses: witnesses.concat(), ty: Type::tuple([parts, vec![Type::UNIT]].concat()) };
        let block: Block = self.block_at(&goal, |checker| {
            let values: Vec<Var> = names.iter().map(|(_, part)| *part).chain([checker.unit(span)]).collect();
            Ending {
                value: checker.tuple(values, span),
                witnesses: types.into_iter().map(|ty| ty.captures).collect(),
            }
        });
        let roots: Captures = self.env.roots(&self.env.type_of(*whole).captures);
        self.charge(&roots.qualified(Mode::Consume), *whole, &Action::End(VERB), span);
        let all: Var = self.emit_packed(Term::Block(Box::new(block)), goal, &[], span);
        for (index, (name, old)) in names.iter().enumerate() {
            if matches!(self.lookup(&name.text), Some(Entity::Value(value)) if value == *old) {
                let part: Var = self.project(all, index, span);
                self.bind_name(name, part, all);
            }
        }
    }

    /// Finds out which arms consume a field.
    pub fn note_consumed_parts(&mut self, uses: &[Use]) {
        for used in uses.iter().filter(|used| used.capability.mode == Mode::Consume) {
            for OpenArm { span, parts, point, .. } in &self.context.arms {
                let is_part: bool =
                    self.env.reaches_part_of(&self.env.type_of(used.via).outer_captures(), parts.whole);
                if is_part && self.env.is_owned(&self.env.type_of(parts.whole).captures) {
                    self.discoveries.learn(Fact::Splits(*span));
                    self.discoveries.learn(Fact::SplitsAt(*span, *point));
                }
            }
        }
    }

    /// Finds out which arms need the whole value too.
    pub fn note_early_split(&mut self, violation: &Violation) {
        if let Reason::Consumed(Use { action: Action::End(VERB), span, .. }) = &violation.reason {
            self.discoveries.learn(Fact::SplitsLate(*span));
        }
    }
}
