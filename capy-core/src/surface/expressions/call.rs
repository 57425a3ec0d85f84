//! A call with all its arguments: inference, conversion, and the capability checks.

use super::callable::{Argument, Callable, Generics};
use super::is_discarded;
use crate::calculus::{
    Bound, Call, Callee, Capability, Captures, Mode, Role, Shape, Signature, Substitution, Term, Type,
    TypeParam, Var,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;
use crate::surface::Checker;
use crate::surface::state::scope::Entity;
use crate::surface::types::infer::{Evidence, TypeArguments};
use crate::surface::types::solve::{Problem, Slot, Unknown, UnknownKind, with_holes};
use crate::surface::types::subtyping::Mismatch;
use crate::syntax::ast::ExprKind;

/// The values of the first arguments of a call, and the type arguments that they tell.
pub struct Evaluated<'s> {
    pub values: Vec<(Var, Span)>,
    pub types: TypeArguments<'s>,
}

/// The unknowns of a call, in the order of the signature's capture parameters.
pub fn problem(signature: &Signature, generics: &Generics, substitution: Substitution) -> Problem {
    let unknowns = signature.captures.iter().enumerate().map(|(at, param)| {
        match (param.role, generics.captures.get(at)) {
            (Role::Explicit, Some(given)) => {
                Unknown { start: given.clone(), ..Unknown::new(param.var, UnknownKind::Given) }
            }
            (Role::Owned(position), _) => Unknown { param: Some(position), ..Unknown::owned(param.var) },
            (role, _) => Unknown { param: role.param(), ..Unknown::new(param.var, UnknownKind::Lent) },
        }
    });
    Problem { unknowns: unknowns.collect(), substitution }
}

pub fn slots<'s>(signature: &'s Signature, values: &[(Var, Span)]) -> Vec<Slot<'s>> {
    let pairs = signature.params.iter().zip(values);
    pairs
        .map(|(param, (value, span))| Slot {
            value: *value,
            pattern: &param.ty,
            param: Some(param.var),
            span: *span,
        })
        .collect()
}

/// A closure that needs its parameters' types is checked after the other arguments. It has no effects, so that is safe.
fn is_deferred(argument: &Argument<'_>) -> bool {
    let Argument::Written(expr) = argument else { return false };
    matches!(&expr.kind, ExprKind::Closure { params, .. } if params.iter().any(|param| param.ty.is_none()))
}

impl<'a> Checker<'a> {
    /// `args` has one argument for each parameter after the receiver.
    pub fn call(
        &mut self,
        callable: &Callable,
        generics: &Generics,
        args: &[Argument<'a>],
        hint: Option<&Type>,
        span: Span,
    ) -> Var {
        let signature: &Signature = &callable.signature;
        let Evaluated { values, types } =
            self.evaluate(signature, generics, &with_receiver(callable, args), hint);
        let types: Vec<Type> = self.settle_types(&signature.types, &types.solved(), span);
        let instantiation =
            signature.types.iter().map(|param| param.var).zip(types.iter().cloned()).collect();
        let mut problem: Problem =
            problem(signature, generics, Substitution { types: instantiation, ..Substitution::default() });
        let mut slots: Vec<Slot<'_>> = slots(signature, &values);
        let captures: Vec<Captures> = self.fit_all(&mut slots, &mut problem);
        self.require_capture_bounds(callable, &captures, &problem.substitution, span);

        self.require_lasting_locks(signature, &problem.substitution, span);

        let args: Vec<Var> = slots.iter().map(|slot| slot.value).collect();
        let mut sources: Vec<Var> = args.clone();
        if let Callee::Var(function) = callable.callee {
            sources.push(function);
        }
        let call: Call = Call { callee: callable.callee, types, captures, args };
        if !signature.captures.is_empty() || matches!(call.callee, Callee::Var(_)) {
            let spans: Vec<Span> = values.iter().map(|(_, span)| *span).collect();
            self.charge_call(callable, &call, &spans, span);
        }
        let mut result = problem.substitution.packed(&signature.result, &self.supply);
        if !signature.result.ty.captures.is_empty()
            && call.args.iter().any(|arg| self.type_of(*arg).shape == Shape::Error)
        {
            result = Type::ERROR.into();
        }
        self.emit_packed(Term::Call(Box::new(call)), result, &sources, span)
    }

    /// Checks `args`, which stand for the first parameters, left to right.
    pub fn evaluate<'s>(
        &mut self,
        signature: &'s Signature,
        generics: &Generics,
        args: &[Argument<'a>],
        hint: Option<&Type>,
    ) -> Evaluated<'s> {
        let mut types: TypeArguments<'s> = TypeArguments::new(&signature.types, &generics.types);
        let is_generic: bool = !signature.types.is_empty();
        if let Some(hint) = hint.filter(|_| is_generic && !is_discarded(hint)) {
            self.learn(&mut types, &signature.result.ty, hint, Evidence::Expected);
        }
        let mut values: Vec<(Var, Span)> = args.iter().map(|arg| (Var::UNKNOWN, arg.span())).collect();
        for deferred in [false, true] {
            for (at, arg) in args.iter().enumerate().filter(|(_, arg)| is_deferred(arg) == deferred) {
                values[at].0 = match *arg {
                    Argument::Value(value, _) => value,
                    Argument::Written(expr) if !self.needs_hint(&expr.kind) => self.expr(expr, None),
                    Argument::Written(expr) => {
                        let hint: Type =
                            self.argument_hint(signature, generics, at, &values, types.guidance(deferred));
                        self.expr(expr, Some(&hint))
                    }
                };
                if is_generic {
                    self.learn(
                        &mut types,
                        &signature.params[at].ty,
                        &self.type_of(values[at].0),
                        Evidence::Passed,
                    );
                }
            }
        }
        Evaluated { values, types }
    }

    fn needs_hint(&self, kind: &ExprKind) -> bool {
        match kind {
            ExprKind::Int(_) | ExprKind::String(_) | ExprKind::Bool(_) | ExprKind::Binary { .. } => false,
            ExprKind::Name(name) => {
                !matches!(self.lookup(&name.text), Some(Entity::Value(_) | Entity::Cell(_)))
            }
            _ => true,
        }
    }

    /// The type of parameter number `at`, with what the arguments so far tell of its captures, and room for more.
    fn argument_hint(
        &self,
        signature: &Signature,
        generics: &Generics,
        at: usize,
        values: &[(Var, Span)],
        known: Substitution,
    ) -> Type {
        let pattern: &Type = &signature.params[at].ty;
        if pattern.stripped().is_pure() {
            let own: Vec<Var> = pattern.outer_captures().iter().map(|element| element.var()).collect();
            return known.ty(&with_holes(pattern, &own), &self.supply);
        }
        let mut problem: Problem = problem(signature, generics, known);
        self.solve(&slots(signature, values), &mut problem);
        for ((_, set), unknown) in problem.substitution.captures.iter_mut().zip(&problem.unknowns) {
            if unknown.grows_from(at) {
                set.add(&Captures::of(Var::UNKNOWN, Mode::Write));
            }
        }
        problem.substitution.ty(pattern, &self.supply)
    }

    /// Checks the type arguments. One of which nothing is known is `Nothing`.
    pub fn settle_types(&mut self, params: &[TypeParam], found: &[Option<Type>], span: Span) -> Vec<Type> {
        let mut settle = |ty: &Option<Type>| -> Type {
            self.require_pure(ty.clone().unwrap_or(Type::BOTTOM), "a type argument", span)
        };
        let types: Vec<Type> = found.iter().map(&mut settle).collect();
        if self.require_bounds(params, &types, span) { types } else { vec![Type::ERROR; types.len()] }
    }

    pub fn require_bounds(&mut self, params: &[TypeParam], args: &[Type], span: Span) -> bool {
        for (param, arg) in
            params.iter().zip(args).filter(|(param, _)| !matches!(param.bound.shape, Shape::Top))
        {
            let types = params.iter().map(|param| param.var).zip(args.iter().cloned()).collect();
            let bound: Type =
                Substitution { types, ..Substitution::default() }.ty(&param.bound, &self.supply);
            match self.widens_to(arg, &bound) {
                Ok(()) => continue,
                Err(Mismatch::Limit) => self.comparison_too_long(span),
                Err(_) => {
                    let message: String = format!(
                        "`{}` is not within the bound `{} <: {}`",
                        self.show(arg),
                        param.name,
                        self.show(&bound)
                    );
                    self.report(Diagnostic::new(Code::Type, span, message));
                }
            }
            return false;
        }
        true
    }

    /// A function that the call returns may keep its arguments apart from the `a` of a `T^{a}`.
    /// With a scalar for `T`, its type would no longer say so.
    fn require_lasting_locks(&mut self, signature: &Signature, solution: &Substitution, span: Span) {
        if solution.types.is_empty() {
            return;
        }
        let captures_only: Substitution = Substitution { types: Vec::new(), ..solution.clone() };
        let mut lost: Option<Capability> = None;
        signature.result.ty.any_part(&mut |part| {
            let Some(inner) = part.as_function().filter(|inner| !inner.captures.is_empty()) else {
                return false;
            };
            let kept: Captures = solution.signature(inner, &self.supply).spine();
            lost = captures_only.set(&inner.spine()).iter().find(|named| !kept.covers(named)).cloned();
            lost.is_some()
        });
        if let Some(named) = lost {
            let message: String = format!(
                "with these type arguments, the resulting function's type would no longer name `{}`",
                self.notation().path(&named.path)
            );
            let error: Diagnostic = Diagnostic::new(Code::Capture, span, message)
                .note("a scalar or a list captures nothing, so it cannot stand for a `T` that is written with captures there");
            self.report(error);
        }
    }

    fn require_capture_bounds(
        &mut self,
        callable: &Callable,
        captures: &[Captures],
        solution: &Substitution,
        span: Span,
    ) {
        for (param, set) in callable.signature.captures.iter().zip(captures) {
            let bound: String = match solution.bound(&param.bound) {
                Bound::ReadOnly if !self.reads_only(set) => "ro".to_owned(),
                Bound::Set(bound) if !set.iter().all(|element| self.is_within(element, &bound)) => {
                    self.show_captures(&bound)
                }
                _ => continue,
            };
            let message: String =
                format!("`{}` is not within the bound `{}^ <: {bound}`", self.show_captures(set), param.name);
            self.report(Diagnostic::new(Code::Capture, span, message));
        }
    }
}

pub fn with_receiver<'a>(callable: &Callable, args: &[Argument<'a>]) -> Vec<Argument<'a>> {
    callable
        .receiver
        .iter()
        .map(|(value, span)| Argument::Value(*value, *span))
        .chain(args.iter().copied())
        .collect()
}
