//! A call with all its arguments: inference, conversion, and the capability checks.

use super::callable::Argument;
use super::holders::asks_for_own;
use super::is_discarded;
use crate::calculus::{
    Builtin, Call, Callee, Captures, Collection, Mode, Object, Shape, Signature, Substitution, Term, Type,
    Var,
};
use crate::span::Span;
use crate::surface::state::entity::Entity;
use crate::surface::state::uses::Action;
use crate::surface::types::callable::{Callable, Generics, is_only_lent, problem, slots};
use crate::surface::types::infer::{Evidence, TypeArguments, has_hole, learn};
use crate::surface::types::solve::{Problem, Slot, with_holes};
use crate::surface::walk::Checker;
use crate::syntax::ast::{Expr, ExprKind};

/// The values of the first arguments of a call, and the type arguments that they tell.
pub struct Evaluated<'s> {
    pub values: Vec<(Var, Span)>,
    pub types: TypeArguments<'s>,
}

/// A closure that needs its parameters' types is checked after the other arguments. It has no effects, so that is safe.
fn is_deferred(argument: &Argument<'_>) -> bool {
    let Argument::Written(expr) = argument else { return false };
    match &expr.kind {
        ExprKind::Closure { params, .. } => params.iter().any(|param| param.ty.is_none()),
        kind => matches!(kind, ExprKind::Cases(_)),
    }
}

/// The types that `expected` has for those parameters of `closure` that have none written.
fn unwritten_params<'t>(closure: &Expr, expected: &'t Type) -> Vec<&'t Type> {
    let (ExprKind::Closure { params, .. }, Some(expected)) = (&closure.kind, expected.as_function()) else {
        return Vec::new();
    };
    let takes_apart: bool = params.len() != expected.params.len();
    let pairs = expected.params.iter().zip(params);
    pairs.filter(|(_, written)| takes_apart || written.ty.is_none()).map(|(param, _)| &param.ty).collect()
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
        // What gives rows of elements has `own` rows in either form.
        let has_rows: bool = callable.signature.result.ty.as_object().is_some_and(Object::has_own_elements);
        let row: Option<&Type> = hint.and_then(|hint| hint.as_object()?.args.last()?.owned());
        if asks_for_own(generics, if has_rows { row } else { hint })
            && let Some(owning) = self.owning_form(callable)
        {
            let types =
                generics.types.iter().map(|ty| ty.as_ref().map(|ty| ty.owned().unwrap_or(ty).clone()));
            return self.call(
                &owning,
                &Generics { types: types.collect(), ..generics.clone() },
                args,
                hint,
                span,
            );
        }
        let (signature, start): (&Signature, Var) = (&callable.signature, self.env.next_var());
        let Evaluated { mut values, mut types } =
            self.evaluate(signature, generics, &self.with_receiver(callable, args), hint);
        let is_told = |hint: &Type| -> bool {
            matches!(hint.shape, Shape::Object(_) | Shape::List(_)) && !has_hole(&hint.stripped())
        };
        let is_open: bool = generics.types.len() <= callable.class_types
            && !hint.is_some_and(|hint| is_told(hint) && !matches!(signature.result.ty.shape, Shape::Var(_)));
        if is_open
            && values.last().is_some_and(|(last, _)| self.brings_own(callable, *last, start))
            && let Some(owning) = self.owning_form(callable)
        {
            let args = values
                .iter()
                .skip(callable.leading().count())
                .map(|(value, span)| Argument::Value(*value, *span));
            return self.call(&owning, generics, &args.collect::<Vec<Argument<'a>>>(), None, span);
        }
        types.follow_bounds(&mut self.env);
        let mut types: Vec<Type> = self.settle_types(&signature.types, &types.solved(), span);
        self.require_library_rules(callable, &types, &values, span);
        values.extend(self.defaults(callable, &types, span));
        let instantiation =
            signature.types.iter().map(|param| param.var).zip(types.iter().cloned()).collect();
        let mut problem: Problem =
            problem(signature, generics, Substitution { types: instantiation, ..Substitution::default() });
        if signature.params.first().is_some_and(|first| &*first.name == "this" && first.ty == Type::STRING) {
            // Where a string's method takes a part of it, a character will do.
            for ((value, span), param) in values.iter_mut().zip(&signature.params) {
                if param.ty == Type::STRING && self.env.type_of(*value) == Type::CHAR {
                    *value = self.text(*value, *span);
                }
            }
        }
        let mut slots: Vec<Slot<'_>> = slots(signature, &values);
        let captures: Vec<Captures> = self.fit_all(&mut slots, &mut problem);
        self.require_suitable_captures(signature, &captures, &problem.substitution, span);

        let args: Vec<Var> = slots.iter().map(|slot| slot.value).collect();
        let mut sources: Vec<Var> = args.clone();
        if let Callee::Var(function) = callable.callee {
            sources.push(function);
        }
        if let Some(last) = types.last_mut().filter(|_| callable.is_owning) {
            *last = Type::own(last.clone());
        }
        let call: Call = Call { callee: callable.callee, types, captures, args };
        if let (Callee::Builtin(Builtin::Println | Builtin::ToString), [shown]) =
            (call.callee, &call.types[..])
        {
            self.charge(&self.env.printed(shown), call.args[0], &Action::Access, span);
        }
        if !signature.captures.is_empty() || matches!(call.callee, Callee::Var(_)) {
            let spans: Vec<Span> = values.iter().map(|(_, span)| *span).collect();
            self.charge_call(callable, &call, &spans, span);
        }
        let mut result = problem.substitution.packed(&signature.result, self.env.supply());
        if !signature.result.ty.captures.is_empty()
            && call.args.iter().any(|arg| self.env.type_of(*arg).shape == Shape::Error)
        {
            result = Type::ERROR.into();
        }
        let args: Vec<Var> = call.args.clone();
        let value: Var = self.emit_packed(Term::Call(Box::new(call)), result, &sources, span);
        self.note_call(callable, &args, value);
        value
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
            learn(&mut self.env, &mut types, &signature.result.ty, hint, Evidence::Expected);
            // What a list of `U8`s holds is not for the type expected of its `head` to say.
            let receiver =
                signature.params.first().filter(|first| &*first.name == "this").map(|this| &this.ty.shape);
            types.leave_to_receiver(match receiver {
                Some(Shape::List(_)) => 1,
                Some(Shape::Object(object)) => object.args.len().min(signature.types.len()),
                _ => 0,
            });
        }
        let mut values: Vec<(Var, Span)> = args.iter().map(|arg| (Var::UNKNOWN, arg.span())).collect();
        for deferred in [false, true] {
            for (at, arg) in args.iter().enumerate().filter(|(_, arg)| is_deferred(arg) == deferred) {
                values[at].0 = match *arg {
                    Argument::Value(value, _) => value,
                    Argument::Items(expr) => {
                        let found: Var = self.expr(expr, None);
                        self.items(found, expr.span)
                    }
                    Argument::Listed(items, span) => {
                        let hint: Type =
                            self.argument_hint(signature, generics, at, &values, types.guidance(false));
                        self.collection(Collection::List, None, items, Some(&hint), span)
                    }
                    Argument::Delayed(expr) => {
                        let hint: Type =
                            self.argument_hint(signature, generics, at, &values, types.guidance(false));
                        self.only_called(|checker| checker.delayed(expr, &hint))
                    }
                    Argument::Written(expr) if !self.needs_hint(&expr.kind) => self.expr(expr, None),
                    Argument::Written(expr) => {
                        if deferred && is_generic {
                            types.close_holes(
                                &mut self.env,
                                &unwritten_params(expr, &signature.params[at].ty),
                            );
                        }
                        let hint: Type =
                            self.argument_hint(signature, generics, at, &values, types.guidance(deferred));
                        if matches!(expr.kind, ExprKind::Closure { .. } | ExprKind::Cases(_))
                            && is_only_lent(signature, at)
                        {
                            self.only_called(|checker| checker.expr(expr, Some(&hint)))
                        } else {
                            self.expr(expr, Some(&hint))
                        }
                    }
                };
                if is_generic {
                    let actual: Type = self.env.type_of(values[at].0);
                    learn(&mut self.env, &mut types, &signature.params[at].ty, &actual, Evidence::Passed);
                }
            }
        }
        Evaluated { values, types }
    }

    fn needs_hint(&self, kind: &ExprKind) -> bool {
        match kind {
            ExprKind::String(_) | ExprKind::Bool(_) => false,
            ExprKind::Binary { first, .. } => matches!(first.kind, ExprKind::Int(_) | ExprKind::Double(_)),
            ExprKind::Name(name) => !matches!(
                self.lookup(&name.text),
                Some(Entity::Value(_) | Entity::Cell(_) | Entity::Owner(_))
            ),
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
        if pattern.stripped().is_pure() && pattern.homes().is_empty() {
            let own: Vec<Var> = pattern.outer_captures().iter().map(|element| element.var()).collect();
            return known.ty(&with_holes(pattern, &own), self.env.supply());
        }
        let mut problem: Problem = problem(signature, generics, known);
        problem.solve(&self.env, &slots(signature, values));
        for ((_, set), unknown) in problem.substitution.captures.iter_mut().zip(&problem.unknowns) {
            if unknown.grows_from(at) {
                set.add(&Captures::of(Var::UNKNOWN, Mode::Write));
            }
        }
        problem.substitution.ty(pattern, self.env.supply())
    }
}
