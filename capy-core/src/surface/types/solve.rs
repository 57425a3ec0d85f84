//! Finding what each `any`, `fresh` and capture parameter stands for.

use crate::calculus::{Capability, Captures, Mode, Path, Shape, Substitution, Type, Var};
use crate::span::Span;
use crate::surface::state::env::Env;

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

/// `actual` must be within `pattern`, and unknown number `unknown`, if there is one, makes up the difference.
struct Constraint<'t> {
    unknown: Option<usize>,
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

impl Problem {
    pub fn solve<'t>(&mut self, env: &Env, slots: &[Slot<'t>]) {
        let Problem { unknowns, substitution } = self;
        substitution.captures = unknowns.iter().map(|unknown| (unknown.var, unknown.start.clone())).collect();
        let is_object = |slot: &&Slot<'_>| -> bool {
            slot.pattern.as_object().is_some_and(|object| object.class().is_some())
        };
        substitution.paths = slots
            .iter()
            .filter(is_object)
            .filter_map(|slot| Some((slot.param?, env.path_of(slot.value))))
            .collect();
        let named = slots.iter().filter(|slot| slot.pattern.as_object().is_some());
        substitution.homes =
            named.filter_map(|slot| Some((Path::of(slot.param?), env.identity(slot.value)))).collect();
        if unknowns.is_empty() {
            return;
        }
        let mut constraints: Vec<Constraint<'_>> = Vec::new();
        for (at, slot) in slots.iter().enumerate() {
            let mut constrain = |actual: Captures, part: &'t Type| {
                // The `^` of a `T^` only adds to what `T` names.
                let named: Captures = match part.shape {
                    Shape::Var(_) => substitution.ty(&part.stripped(), env.supply()).outer_captures(),
                    _ => Captures::EMPTY,
                };
                let actual: Captures = actual
                    .iter()
                    .filter(|element| named.is_empty() || !env.is_within(element, &named))
                    .cloned()
                    .collect();
                let pattern: &Captures = &part.captures;
                let takes = |unknown: &Unknown| -> bool {
                    unknown.grows_from(at) && pattern.iter().any(|element| element.var() == unknown.var)
                };
                constraints.push(Constraint {
                    unknown: unknowns.iter().rposition(takes),
                    slot: at,
                    actual,
                    pattern,
                });
            };
            pair_sets(&env.type_of(slot.value), slot.pattern, &mut Vec::new(), &mut constrain);
        }
        constraints.sort_by_key(|constraint| (constraint.unknown.unwrap_or(usize::MAX), constraint.slot));
        for Constraint { unknown, actual, pattern, .. } in constraints {
            // The pattern names another parameter, whose argument may only read what this one writes.
            for named in pattern.iter().filter(|element| element.mode == Mode::Write) {
                let is_named =
                    |other: &Unknown| -> bool { other.var == named.var() && other.kind == UnknownKind::Lent };
                if let Some(at) = unknowns.iter().position(is_named).filter(|at| Some(*at) != unknown) {
                    let written: Captures =
                        written_among(env, &actual, &substitution.set(pattern), &substitution.captures[at].1);
                    substitution.captures[at].1.add(&written);
                }
            }
            let Some(unknown) = unknown else { continue };
            let covered: Captures = substitution.set(pattern);
            let is_read: bool = pattern
                .iter()
                .any(|element| element.var() == unknowns[unknown].var && element.mode == Mode::Read);
            // A place for a one-shot closure takes what that consumes like all else.
            let actual: Captures = match pattern.has_mode(Mode::Consume)
                && unknowns[unknown].kind == UnknownKind::Owned
            {
                true => {
                    env.roots(&actual).iter().map(|root| Capability::new(root.var(), Mode::Write)).collect()
                }
                false => actual,
            };
            let rest: Captures = uncovered(env, &actual, &covered, unknowns[unknown].kind, is_read);
            substitution.captures[unknown].1.add(&rest);
        }
    }

    /// The pattern of slot number `at` as an error shows it: with its own `any`s as they were written.
    pub fn as_written(&self, env: &Env, pattern: &Type, at: usize) -> Type {
        let mut substitution: Substitution = self.substitution.clone();
        for ((_, set), unknown) in substitution.captures.iter_mut().zip(&self.unknowns) {
            if unknown.grows_from(at) {
                *set = Captures::of(Var::UNKNOWN, Mode::Write);
            }
        }
        substitution.ty(pattern, env.supply())
    }

    /// A root that the value in `slot` consumes when it is called, although an unknown is to stand for its captures.
    pub fn one_shot_root(&self, env: &Env, slot: &Slot<'_>) -> Option<Var> {
        let pattern: Captures = slot.pattern.outer_captures();
        let allowed: Captures = self.substitution.set(&pattern);
        let roots: Captures = env.roots(&env.type_of(slot.value).outer_captures());
        let consumed = roots.iter().find(|root| root.mode == Mode::Consume && !allowed.covers(root))?;
        pattern.iter().any(|element| self.is_unknown(element.var())).then(|| consumed.var())
    }

    fn is_unknown(&self, var: Var) -> bool {
        self.unknowns.iter().any(|unknown| unknown.var == var)
    }
}

/// What `actual` writes beyond `covered`, of all that `read` allows to be read.
fn written_among(env: &Env, actual: &Captures, covered: &Captures, read: &Captures) -> Captures {
    let is_read = |element: &Capability| -> bool { env.is_within(&element.qualified(Mode::Read), read) };
    let mut written: Captures = Captures::EMPTY;
    for element in actual.iter().filter(|element| !env.is_within(element, covered)) {
        let parts: Captures = if is_read(element) { element.clone().into() } else { env.roots_of(element) };
        let missing = parts.iter().filter(|part| is_read(part) && !env.is_within(part, covered));
        missing.for_each(|part| written.insert(part.clone()));
    }
    written
}

/// What an unknown must stand for, beside `covered`, to cover `actual`. It leaves out what it may not stand for.
fn uncovered(env: &Env, actual: &Captures, covered: &Captures, kind: UnknownKind, is_read: bool) -> Captures {
    let mut rest: Captures = Captures::EMPTY;
    for element in actual.iter().filter(|element| !env.is_within(element, covered)) {
        let roots: Captures = env.roots_of(element);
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

/// Calls `found` with each part of `pattern` that has a capture set, and the set that faces it in `actual`, less what `actual` binds.
fn pair_sets<'t>(
    actual: &Type,
    pattern: &'t Type,
    bound: &mut Vec<Var>,
    found: &mut dyn FnMut(Captures, &'t Type),
) {
    if !pattern.captures.is_empty() {
        found(
            actual
                .outer_captures()
                .iter()
                .filter(|element| !bound.contains(&element.var()))
                .cloned()
                .collect(),
            pattern,
        );
    }
    match (&actual.shape, &pattern.shape) {
        (Shape::Tuple(actual), Shape::Tuple(pattern)) => {
            actual
                .iter()
                .zip(pattern.iter())
                .for_each(|(actual, pattern)| pair_sets(actual, pattern, bound, found));
        }
        (Shape::List(actual), Shape::List(pattern)) => pair_sets(actual, pattern, bound, found),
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
