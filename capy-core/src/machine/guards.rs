//! Holds a run to the program's annotations. All of this does nothing unless the machine is guarded.

use super::footprint::Footprint;
use super::step::{At, Step, Stop};
use super::trace::{Fault, Location, Rule};
use super::use_sets::UseSet;
use super::value::State;
use super::world::World;
use crate::calculus::{Capability, Captures, Function, Mode, Var};
use crate::span::Span;

pub fn broken(rule: Rule, span: Span, resource: usize) -> Stop {
    Fault::Guard { rule, span, location: Location::whole(resource) }.into()
}

/// What a call may use: what the function captures, what its parameters' types name, and what it owns.
fn use_set(function: &Function) -> Captures {
    let mut uses: Captures = function.captures.clone();
    let signature = &function.signature;
    uses.add(&signature.domain());
    for named in signature.params.iter().map(|param| param.ty.named_captures()) {
        let is_bound = |capability: &&Capability| signature.binders().any(|var| var == capability.var());
        uses.add(&named.iter().filter(is_bound).cloned().collect());
    }
    let owned = function.signature.captures.iter().filter(|param| param.role.is_owned());
    owned.for_each(|param| uses.add(&Captures::of(param.var, Mode::Consume)));
    uses
}

impl World<'_> {
    /// No two of `footprints` interfere.
    pub fn separate(&self, rule: Rule, span: Span, footprints: &[Footprint]) -> Step<()> {
        for (position, first) in footprints.iter().enumerate() {
            let mut earlier = footprints[..position].iter();
            if let Some(resource) = earlier.find_map(|second| first.interference(&self.homes, second)) {
                return Err(broken(rule, span, resource));
            }
        }
        Ok(())
    }

    /// `at`, held to `uses` as well as to the use sets around it.
    pub fn restrict(&mut self, at: At, uses: &Captures, span: Span) -> At {
        let guard: UseSet = UseSet {
            outer: at.guard,
            allowed: self.footprint(uses, at.scope, Mode::Write),
            since: self.homes.now(),
            is_read_only: uses.is_all(Mode::Read),
            span: at.on(span).span,
        };
        At { guard: self.guards.as_mut().map(|guards| guards.add(guard)), ..at }
    }

    /// Checks the lock of a function whose parameters `at` binds, and gives the place of its body.
    pub fn unlock(&mut self, at: At, function: &Function) -> Step<At> {
        if self.guards.is_none() {
            return Ok(at);
        }
        let resolve = |set: &Captures| -> Footprint {
            let mut resolved: Captures = set.clone();
            for own in set.iter().filter(|capability| capability.var() == Var::SELF) {
                resolved.add(&function.captures.qualified(own.mode));
            }
            self.footprint(&resolved, at.scope, Mode::Write)
        };
        let lock = &function.signature.lock;
        self.separate(Rule::Lock, at.span, &lock.separate.iter().map(resolve).collect::<Vec<Footprint>>())?;
        for footprint in lock.read_only.iter().map(resolve) {
            if let Some(written) = footprint.regions().iter().find(|region| region.mode > Mode::Read) {
                return Err(broken(Rule::Lock, at.span, written.resource));
            }
        }
        Ok(self.restrict(at, &use_set(function), function.span))
    }

    /// Every use set around `at` allows this access.
    pub fn authorize(&self, at: At, location: Location, mode: Mode) -> Step<()> {
        let Some(guards) = &self.guards else { return Ok(()) };
        if matches!(self.store.mutables[location.resource].state, State::Frozen(_)) {
            return Ok(());
        }
        match guards.forbidding(&self.homes, at.guard, location, mode) {
            Some(span) => Err(Fault::Guard { rule: Rule::UseSet, span, location }.into()),
            None => Ok(()),
        }
    }

    /// Gives up what `set` stands for, which every use set around `at` must allow.
    pub fn consume(&self, at: At, set: &Captures) -> Step<Footprint> {
        let taken: Footprint = self.footprint(set, at.scope, Mode::Consume);
        self.give_up(at, &taken).map(|()| taken)
    }

    pub fn give_up(&self, at: At, taken: &Footprint) -> Step<()> {
        taken.regions().iter().try_for_each(|region| self.authorize(at, region.location(), Mode::Consume))
    }

    pub fn is_read_only(&self, at: At) -> bool {
        self.guards.as_ref().zip(at.guard).is_some_and(|(guards, guard)| guards.is_read_only(guard))
    }
}
