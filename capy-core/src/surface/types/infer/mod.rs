//! Inferring type arguments from arguments and from the expected type.

mod bounded;

use super::join::join;
use crate::calculus::{Captures, Mode, Path, Shape, Substitution, Type, TypeParam, Var};
use crate::surface::state::env::Env;

/// Why a type parameter has its candidate. A later kind overrules an earlier.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// A function argument accepts it, or the result may be as vague as it.
    Accepted,
    /// An argument is of this type.
    Passed,
    /// The result is expected to be of this type.
    Expected,
    /// It stands in an invariant place.
    Exact,
    Written,
}

pub struct TypeArguments<'s> {
    params: &'s [TypeParam],
    found: Vec<Option<(Type, Evidence)>>,
    /// What the expected type asks of a bounded parameter. It may be outside the bound, so it is the last resort.
    expected: Vec<Option<Type>>,
}

pub const UNKNOWN: Type = Type::pure(Shape::Var(Var::UNKNOWN));

/// Whether an expected type leaves a type open.
pub fn has_type_hole(ty: &Type) -> bool {
    ty.any_part(&mut |part| {
        matches!(part.shape, Shape::Var(Var::UNKNOWN) | Shape::Home(Path { var: Var::UNKNOWN, .. }))
    })
}

/// Whether an expected type leaves a type or a capture set open.
pub fn has_hole(ty: &Type) -> bool {
    has_type_hole(ty) || ty.mentions().iter().any(|element| element.var() == Var::UNKNOWN)
}

impl<'s> TypeArguments<'s> {
    pub fn new(params: &'s [TypeParam], written: &[Option<Type>]) -> TypeArguments<'s> {
        let found = (0..params.len()).map(|at| Some((written.get(at)?.clone()?, Evidence::Written)));
        TypeArguments { params, found: found.collect(), expected: vec![None; params.len()] }
    }

    /// Forgets what the expected type has said of the first `count` parameters, which a receiver tells.
    pub fn leave_to_receiver(&mut self, count: usize) {
        for found in &mut self.found[..count] {
            *found = found.take().filter(|(_, evidence)| *evidence == Evidence::Written);
        }
    }

    pub fn solved(&self) -> Vec<Option<Type>> {
        self.found.iter().map(|found| found.as_ref().map(|(ty, _)| ty.clone())).collect()
    }

    /// A bound can be another parameter, but only an earlier one, so one sweep follows the whole chain.
    fn has_read_only_bound(&self, at: usize) -> bool {
        let mut bound: &Type = &self.params[at].bound;
        for earlier in self.params[..at].iter().rev() {
            if bound.shape == Shape::Var(earlier.var) {
                bound = &earlier.bound;
            }
        }
        bound.as_object().is_some_and(|object| object.is_read_only())
    }

    /// What is known so far, for the expected type of an argument. `is_final` makes do with vague candidates.
    pub fn guidance(&self, is_final: bool) -> Substitution {
        let guide = |found: &Option<(Type, Evidence)>| -> Type {
            match found {
                Some((ty, Evidence::Passed))
                    if !is_final && ty.any_part(&mut |part| part.shape == Shape::Bottom) =>
                {
                    UNKNOWN
                }
                Some((ty, evidence)) if is_final || *evidence > Evidence::Accepted => ty.clone(),
                _ => UNKNOWN,
            }
        };
        let types = self.params.iter().zip(&self.found).map(|(param, found)| (param.var, guide(found)));
        Substitution { types: types.collect(), ..Substitution::default() }
    }
}

/// Learns from an `actual` type that faces `pattern`.
pub fn learn(
    env: &mut Env,
    arguments: &mut TypeArguments<'_>,
    pattern: &Type,
    actual: &Type,
    evidence: Evidence,
) {
    if let Shape::Var(var) = pattern.shape {
        if let Some(at) = arguments.params.iter().position(|param| param.var == var) {
            propose(env, arguments, at, pattern, actual, evidence);
        }
        return;
    }
    let promoted: Option<Type> = env.promoted(actual).filter(|_| !has_type_hole(actual));
    match (&pattern.shape, &promoted.as_ref().unwrap_or(actual).shape) {
        (_, Shape::Error) => learn_errors(arguments, pattern),
        (Shape::Tuple(patterns), Shape::Tuple(parts)) => {
            patterns
                .iter()
                .zip(parts.iter())
                .for_each(|(pattern, part)| learn(env, arguments, pattern, part, evidence));
        }
        (Shape::List(pattern), Shape::List(element)) => learn(env, arguments, pattern, element, evidence),
        (Shape::Object(pattern), Shape::Object(object)) => {
            let facing = match evidence {
                Evidence::Expected | Evidence::Accepted => {
                    env.ancestor(pattern, object).map(|pattern| (pattern, object.clone()))
                }
                _ => env.ancestor(object, pattern).map(|object| (pattern.clone(), object)),
            };
            let exact: Evidence = if evidence == Evidence::Expected { evidence } else { Evidence::Exact };
            let Some((pattern, object)) = facing else { return };
            for (at, (pattern, arg)) in pattern.args.iter().zip(object.args.iter()).enumerate() {
                if evidence != Evidence::Expected && env.is_covariant(&object, at) {
                    learn(env, arguments, pattern, arg, evidence);
                } else {
                    learn_invariant(env, arguments, pattern, arg, exact);
                }
            }
        }
        (Shape::Function(pattern), Shape::Function(function))
            if pattern.params.len() == function.params.len() =>
        {
            // What the argument says about its own binders means nothing outside it.
            let types = function.types.iter().map(|param| (param.var, UNKNOWN)).collect();
            let bound = function.binders().chain(function.result.witnesses.iter().copied());
            let captures = bound.map(|var| (var, Captures::EMPTY)).collect();
            let homes =
                function.params.iter().map(|param| (Path::of(param.var), Path::of(Var::UNKNOWN))).collect();
            let blind: Substitution = Substitution { types, captures, homes, ..Substitution::default() };
            let contrary: Evidence = if evidence == Evidence::Passed { Evidence::Accepted } else { evidence };
            for (pattern, param) in pattern.params.iter().zip(&function.params) {
                learn(env, arguments, &pattern.ty, &blind.ty(&param.ty, env.supply()), contrary);
            }
            learn(env, arguments, &pattern.result.ty, &blind.ty(&function.result.ty, env.supply()), evidence);
        }
        _ => {}
    }
}

/// In an invariant place even a vague expected type is meant as it stands.
fn learn_invariant(
    env: &mut Env,
    arguments: &mut TypeArguments<'_>,
    pattern: &Type,
    actual: &Type,
    evidence: Evidence,
) {
    let position: Option<usize> =
        arguments.params.iter().position(|param| pattern.shape == Shape::Var(param.var));
    match position {
        Some(at)
            if evidence == Evidence::Expected
                && !has_hole(&argument_for(pattern, actual))
                && !actual.any_part(&mut |part| part.shape == Shape::Bottom)
                && arguments.found[at].is_none() =>
        {
            arguments.found[at] = Some((argument_for(pattern, actual), evidence));
        }
        _ => learn(env, arguments, pattern, actual, evidence),
    }
}

/// A bare `T` takes all of `actual`. The captures of a `T^` take its outer ones.
fn argument_for(pattern: &Type, actual: &Type) -> Type {
    if pattern.captures.is_empty() { actual.clone() } else { actual.stripped() }
}

/// An argument with an error explains every type parameter that it should have told.
fn learn_errors(arguments: &mut TypeArguments<'_>, pattern: &Type) {
    for (param, found) in arguments.params.iter().zip(&mut arguments.found) {
        if found.is_none() && pattern.any_part(&mut |part| part.shape == Shape::Var(param.var)) {
            *found = Some((Type::ERROR, Evidence::Passed));
        }
    }
}

fn propose(
    env: &mut Env,
    arguments: &mut TypeArguments<'_>,
    at: usize,
    pattern: &Type,
    actual: &Type,
    mut evidence: Evidence,
) {
    let bound: &Type = &arguments.params[at].bound;
    let must_read: bool = arguments.has_read_only_bound(at)
        || (!pattern.captures.is_empty() && pattern.captures.is_all(Mode::Read));
    let candidate: Type = if must_read && env.is_mutable_type(actual) {
        actual.view().stripped()
    } else if bound.shape == Shape::Top {
        argument_for(pattern, actual)
    } else {
        actual.stripped()
    };
    if evidence == Evidence::Expected {
        let is_trait: bool =
            candidate.as_object().and_then(|object| object.class()).is_some_and(|class| env.is_trait(class));
        if is_trait
            || candidate.shape == Shape::Top
            || candidate.any_part(&mut |part| part.shape == Shape::Bottom)
        {
            evidence = Evidence::Accepted;
        }
        // What the arguments capture is at least as precise.
        if !candidate.is_pure() {
            evidence = Evidence::Accepted;
        }
        if bound.shape != Shape::Top {
            arguments.expected[at] = Some(candidate).filter(|candidate| !has_hole(candidate));
            return;
        }
    }
    if has_hole(&candidate) {
        return;
    }
    arguments.found[at] = match arguments.found[at].take() {
        Some((old, Evidence::Passed)) if evidence == Evidence::Passed => {
            Some((join(env, &old, &candidate), evidence))
        }
        // An expected type that allows no captures does not make the argument's go away.
        Some((old, Evidence::Expected)) if evidence == Evidence::Passed && !candidate.is_pure() => {
            Some((old.capturing(&candidate.outer_captures()), Evidence::Expected))
        }
        Some((old, earlier)) if earlier >= evidence => Some((old, earlier)),
        _ => Some((candidate, evidence)),
    };
}
