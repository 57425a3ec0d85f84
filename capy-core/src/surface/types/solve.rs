//! Finding what each `any`, `fresh` and capture parameter stands for.

use crate::calculus::{Capability, Captures, Mode, Shape, Substitution, Type, Var};
use crate::span::Span;
use crate::surface::Checker;

pub struct Unknown {
    pub var: Var,
    pub kind: UnknownKind,
    /// If it is the `any` of a parameter, only that parameter's argument adds to it.
    pub param: Option<usize>,
    pub start: Captures,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum UnknownKind {
    /// The user gave it.
    Given,
    /// The `any` of a `val`: one more alias, whatever it does.
    Alias,
    Lent,
    /// Its roots will be consumed.
    Owned,
}

impl Unknown {
    pub fn new(var: Var, kind: UnknownKind) -> Unknown {
        Unknown { var, kind, param: None, start: Captures::EMPTY }
    }

    pub fn grows_from(&self, slot: usize) -> bool {
        self.kind != UnknownKind::Given && self.param.is_none_or(|param| param == slot)
    }

    pub fn owned(var: Var) -> Unknown {
        Unknown::new(var, UnknownKind::Owned)
    }
}

#[derive(Default)]
pub struct Problem {
    /// Of several in one capture set, the last takes what the rest of the set does not cover.
    pub unknowns: Vec<Unknown>,
    /// The type arguments at first, and the whole solution at the end.
    pub substitution: Substitution,
}

/// A value, and the type with unknowns that it must fit.
pub struct Slot<'t> {
    pub value: Var,
    pub pattern: &'t Type,
    /// The variable of the parameter that it is passed for.
    pub param: Option<Var>,
    pub span: Span,
}

/// `actual` must be within `pattern`, and unknown number `unknown` makes up the difference.
struct Constraint<'t> {
    unknown: usize,
    slot: usize,
    actual: Captures,
    pattern: &'t Captures,
}

/// `ty` with each of `unknowns` left open, for use as an expected type.
pub fn with_holes(ty: &Type, unknowns: &[Var]) -> Type {
    if unknowns.is_empty() {
        return ty.clone();
    }
    let open = |element: &Capability| -> Capability {
        if unknowns.contains(&element.var()) {
            Capability::new(Var::UNKNOWN, element.mode)
        } else {
            element.clone()
        }
    };
    ty.rewrite(&mut |set, _| set.iter().map(open).collect())
}

impl Checker<'_> {
    /// Converts `value` to the shape of `pattern`, with the `any`s in `holes` inferred from it.
    pub fn fit(&mut self, value: Var, pattern: &Type, holes: &[Var], span: Span) -> (Var, Type) {
        let unknowns: Vec<Unknown> =
            holes.iter().map(|hole| Unknown::new(*hole, UnknownKind::Alias)).collect();
        let mut problem: Problem = Problem { unknowns, ..Problem::default() };
        let mut slots: [Slot<'_>; 1] = [Slot { value, pattern, param: None, span }];
        self.fit_all(&mut slots, &mut problem);
        (
            slots[0].value,
            if holes.is_empty() { pattern.clone() } else { problem.substitution.ty(pattern, &self.supply) },
        )
    }

    /// Converts each value to its pattern, solves for the unknowns, and checks the result.
    pub fn fit_all(&mut self, slots: &mut [Slot<'_>], problem: &mut Problem) -> Vec<Captures> {
        self.take_views(slots);
        self.solve(slots, problem);
        let mut all_fit: bool = true;
        for slot in slots.iter_mut() {
            let target: Type = problem.substitution.ty(slot.pattern, &self.supply);
            if self.subtype(&self.type_of(slot.value), &target).is_err() {
                slot.value = self.adapt(slot.value, &target, slot.span);
                all_fit = false;
            }
        }
        if !all_fit {
            // A conversion changes what a value captures, and so what the other parameters may name.
            self.solve(slots, problem);
            for (at, slot) in slots.iter().enumerate() {
                let target: Type = problem.substitution.ty(slot.pattern, &self.supply);
                self.require_access_only(slot, problem);
                self.require_subtype(
                    slot.value,
                    &target,
                    &|checker| checker.as_written(slot.pattern, at, problem),
                    slot.span,
                );
            }
        }
        problem.substitution.captures.iter().map(|(_, set)| set.clone()).collect()
    }

    /// Where a read-only object is expected, what is passed is its view.
    pub fn take_views(&mut self, slots: &mut [Slot<'_>]) {
        for slot in slots
            .iter_mut()
            .filter(|slot| slot.pattern.as_object().is_some_and(|object| object.is_read_only()))
        {
            slot.value = self.view(slot.value, slot.span);
        }
    }

    /// The pattern of slot number `at` as an error shows it: with its own `any`s as they were written.
    fn as_written(&self, pattern: &Type, at: usize, problem: &Problem) -> Type {
        let mut substitution: Substitution = problem.substitution.clone();
        for ((_, set), unknown) in substitution.captures.iter_mut().zip(&problem.unknowns) {
            if unknown.grows_from(at) {
                *set = Captures::of(Var::UNKNOWN, Mode::Write);
            }
        }
        substitution.ty(pattern, &self.supply)
    }

    fn require_access_only(&mut self, slot: &Slot<'_>, problem: &Problem) {
        let allowed: Captures = problem.substitution.set(&slot.pattern.outer_captures());
        let roots: Captures = self.roots(&self.type_of(slot.value).outer_captures());
        let Some(consumed) = roots.iter().find(|root| root.mode == Mode::Consume && !allowed.covers(root))
        else {
            return;
        };
        if slot.pattern.outer_captures().iter().any(|element| problem.is_unknown(element.var())) {
            let what: &str = if slot.param.is_some() { "be passed here" } else { "be returned as `fresh`" };
            self.one_shot_error(slot.value, consumed.var(), what, slot.span);
        }
    }

    pub fn solve(&self, slots: &[Slot<'_>], problem: &mut Problem) {
        let Problem { unknowns, substitution } = problem;
        substitution.captures = unknowns.iter().map(|unknown| (unknown.var, unknown.start.clone())).collect();
        let is_object = |slot: &&Slot<'_>| -> bool {
            slot.pattern.as_object().is_some_and(|object| object.class().is_some())
        };
        substitution.paths = slots
            .iter()
            .filter(is_object)
            .filter_map(|slot| Some((slot.param?, self.path_of(slot.value))))
            .collect();
        if unknowns.is_empty() {
            return;
        }
        let mut constraints: Vec<Constraint<'_>> = Vec::new();
        for (at, slot) in slots.iter().enumerate() {
            let mut constrain = |actual: Captures, pattern| {
                let takes = |unknown: &Unknown| -> bool {
                    unknown.grows_from(at)
                        && Captures::iter(pattern).any(|element| element.var() == unknown.var)
                };
                constraints.extend(unknowns.iter().rposition(takes).map(|unknown| Constraint {
                    unknown,
                    slot: at,
                    actual,
                    pattern,
                }));
            };
            pair_sets(&self.type_of(slot.value), slot.pattern, &mut Vec::new(), &mut constrain);
        }
        constraints.sort_by_key(|constraint| (constraint.unknown, constraint.slot));
        for Constraint { unknown, actual, pattern, .. } in constraints {
            let covered: Captures = substitution.set(pattern);
            let is_read: bool = pattern
                .iter()
                .any(|element| element.var() == unknowns[unknown].var && element.mode == Mode::Read);
            let rest: Captures = self.uncovered(&actual, &covered, unknowns[unknown].kind, is_read);
            substitution.captures[unknown].1.add(&rest);
        }
    }

    /// What an unknown must stand for, beside `covered`, to cover `actual`. It leaves out what it may not stand for.
    fn uncovered(&self, actual: &Captures, covered: &Captures, kind: UnknownKind, is_read: bool) -> Captures {
        let mut rest: Captures = Captures::EMPTY;
        for element in actual.iter().filter(|element| !self.is_within(element, covered)) {
            let roots: Captures = self.roots_of(element);
            let needs_roots: bool = kind == UnknownKind::Owned
                || (is_read && element.mode != Mode::Read)
                || roots.iter().any(|root| root.mode == Mode::Consume || covered.covers(root));
            let parts: Captures = if needs_roots { roots } else { element.clone().into() };
            for part in parts.iter().filter(|part| !covered.covers(part)) {
                match kind {
                    UnknownKind::Lent | UnknownKind::Owned if part.mode == Mode::Consume => {}
                    UnknownKind::Owned => rest.insert(Capability::new(part.var(), Mode::Write)),
                    _ => rest.insert(if is_read { part.qualified(Mode::Read) } else { part.clone() }),
                }
            }
        }
        rest
    }
}

impl Problem {
    fn is_unknown(&self, var: Var) -> bool {
        self.unknowns.iter().any(|unknown| unknown.var == var)
    }
}

/// Calls `found` with each capture set of `pattern` and the one that faces it in `actual`, less what `actual` binds.
fn pair_sets<'t>(
    actual: &Type,
    pattern: &'t Type,
    bound: &mut Vec<Var>,
    found: &mut dyn FnMut(Captures, &'t Captures),
) {
    if !pattern.captures.is_empty() {
        found(
            actual
                .outer_captures()
                .iter()
                .filter(|element| !bound.contains(&element.var()))
                .cloned()
                .collect(),
            &pattern.captures,
        );
    }
    match (&actual.shape, &pattern.shape) {
        (Shape::Tuple(actual), Shape::Tuple(pattern)) => {
            actual
                .iter()
                .zip(pattern.iter())
                .for_each(|(actual, pattern)| pair_sets(actual, pattern, bound, found));
        }
        (Shape::Object(actual), Shape::Object(pattern)) => {
            actual
                .args
                .iter()
                .zip(pattern.args.iter())
                .for_each(|(actual, pattern)| pair_sets(actual, pattern, bound, found));
        }
        (Shape::Function(actual), Shape::Function(pattern)) => {
            bound.extend(actual.binders().chain(actual.result.witnesses.iter().copied()));
            actual
                .params
                .iter()
                .zip(&pattern.params)
                .for_each(|(actual, pattern)| pair_sets(&actual.ty, &pattern.ty, bound, found));
            pair_sets(&actual.result.ty, &pattern.result.ty, bound, found);
        }
        _ => {}
    }
}
