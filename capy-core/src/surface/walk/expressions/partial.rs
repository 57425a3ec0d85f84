//! A `def` or method with too few argument lists, which is a closure that takes the rest.

use super::call::Evaluated;
use super::callable::Argument;
use super::function::{BodySource, Outcome};
use crate::calculus::{
    Bound, Callee, Capability, CaptureParam, Captures, Mode, Param, Role, Shape, Signature, Substitution,
    Type, Var,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;
use crate::surface::types::callable::{Callable, Generics, problem, slots};
use crate::surface::types::infer::{Evidence, has_type_hole, learn};
use crate::surface::types::solve::{Problem, with_holes};
use crate::surface::walk::Checker;
use crate::surface::walk::types::signatures::unfinished;

/// A call that has the arguments of its first `lists` lists.
#[derive(Clone)]
pub struct Partial<'c, 'a> {
    pub callable: &'c Callable,
    pub generics: Generics,
    pub args: Vec<Argument<'a>>,
    pub lists: usize,
}

impl<'a> Checker<'a> {
    pub(super) fn partial(&mut self, partial: &Partial<'_, 'a>, hint: Option<&Type>, span: Span) -> Var {
        let Partial { callable, generics, args, lists } = partial;
        let signature: &Signature = &callable.signature;
        if *lists == callable.lists.len() {
            return self.call(callable, generics, args, hint, span);
        }
        if let (Callee::Var(function), None, [_], false) = (
            callable.callee,
            callable.receiver,
            &callable.lists[..],
            signature.is_generic() || callable.library.is_some(),
        ) {
            self.mention(function, span);
            return function;
        }
        let Evaluated { values, mut types } =
            self.evaluate(signature, generics, &self.with_receiver(callable, args), None);
        let next: &[Param] = &signature.params[values.len()..values.len() + callable.lists[*lists]];
        let expected = hint
            .and_then(Type::as_function)
            .filter(|expected| !expected.is_generic() && expected.params.len() == next.len());
        for (param, wanted) in next.iter().zip(expected.iter().flat_map(|expected| &expected.params)) {
            learn(&mut self.env, &mut types, &param.ty, &wanted.ty, Evidence::Passed);
        }
        let has_holes = |checker: &Self, known: &Substitution| -> bool {
            next.iter().any(|param| has_type_hole(&known.ty(&param.ty, checker.env.supply())))
        };
        let known: Substitution = types.guidance(true);
        let evaluated = values
            .iter()
            .skip(callable.leading().count())
            .map(|(value, span)| Argument::Value(*value, *span));
        let mut rest: Partial<'_, 'a> = Partial { args: evaluated.collect(), ..partial.clone() };
        rest.generics.types = types.solved();

        let has_own_generics: bool =
            signature.types.len() > callable.class_types || signature.explicit_captures().next().is_some();
        let is_uninstantiated: bool =
            *lists == 0 && generics.types.len() <= callable.class_types && generics.captures.is_empty();
        if has_own_generics && is_uninstantiated && (expected.is_none() || has_holes(self, &known)) {
            return self.generic_closure(&rest, known, span);
        }
        types.close_holes(&mut self.env, &next.iter().map(|param| &param.ty).collect::<Vec<&Type>>());
        rest.generics.types = types.solved();
        let known: Substitution = types.guidance(true);
        if has_holes(self, &known) {
            let error: Diagnostic = Diagnostic::new(
                Code::Type,
                span,
                format!("the type arguments of {} cannot be inferred here", callable.description),
            );
            return self.fail(error.help("write them in brackets, or give it all its arguments"));
        }
        let closure: Signature = self.next_list(&rest, &values, next.len(), known);
        rest.args.extend(closure.params.iter().map(|param| Argument::Value(param.var, span)));
        rest.lists += 1;
        let result: Option<Type> = expected.map(|expected| {
            with_holes(
                &expected.result.ty,
                &expected.binders().chain(expected.result.witnesses.iter().copied()).collect::<Vec<Var>>(),
            )
        });
        let mut body =
            |checker: &mut Self, hint: Option<&Type>| -> Var { checker.partial(&rest, hint, span) };
        self.closure(closure, Outcome::Inferred(result), BodySource::Built(&mut body), span)
    }

    /// `[T, c^] => f[T, {c}]`
    fn generic_closure(&mut self, partial: &Partial<'_, 'a>, mut known: Substitution, span: Span) -> Var {
        let Callable { signature, class_types, .. } = partial.callable;
        let generics: Signature = Signature {
            types: signature.types[*class_types..].to_vec(),
            captures: signature.explicit_captures().cloned().collect(),
            ..unfinished()
        };
        known.types.truncate(*class_types);
        let generics: Signature = known.signature(&generics, self.env.supply());
        let binders: Signature = generics.clone();
        let mut body = |checker: &mut Self, _: Option<&Type>| -> Var {
            checker.partial(
                &Partial { generics: checker.own_generics(&binders, *class_types), ..partial.clone() },
                None,
                span,
            )
        };
        self.closure(generics, Outcome::Inferred(None), BodySource::Built(&mut body), span)
    }

    /// The signature of a closure over the `length` parameters after `values`.
    fn next_list(
        &mut self,
        partial: &Partial<'_, 'a>,
        values: &[(Var, Span)],
        length: usize,
        known: Substitution,
    ) -> Signature {
        let signature: &Signature = &partial.callable.signature;
        let mut given = slots(signature, values);
        self.take_views(&mut given);
        let mut problem: Problem = problem(signature, &partial.generics, known);
        problem.solve(&self.env, &given);
        let mut substitution: Substitution = problem.substitution;
        let mut closure: Signature = unfinished();
        let mut bound: Vec<Var> = Vec::new();
        for (position, param) in signature.params[values.len()..values.len() + length].iter().enumerate() {
            let mentions: Captures = param.ty.mentions();
            for (at, any) in signature.captures.iter().enumerate() {
                // A capture parameter that no argument has told yet is one more `any` of the closure.
                let is_untold: bool = any.role == Role::Explicit
                    && at >= partial.generics.captures.len()
                    && substitution.captures[at].1.is_empty()
                    && mentions.iter().any(|element| element.var() == any.var);
                if (is_untold || any.role.param() == Some(values.len() + position))
                    && !bound.contains(&any.var)
                {
                    let role: Role =
                        if any.role.is_owned() { Role::Owned(position) } else { Role::Borrowed(position) };
                    let var: Var = self.env.fresh();
                    bound.push(any.var);
                    substitution.captures[at].1 = Captures::of(var, Mode::Write);
                    closure.captures.push(CaptureParam {
                        var,
                        role,
                        name: param.name.clone(),
                        bound: Bound::Top,
                    });
                }
            }
            let ty: Type = substitution.ty(&param.ty, self.env.supply());
            let var: Var = self.env.fresh();
            if matches!(ty.shape, Shape::Object(_)) {
                substitution.paths.push((param.var, Capability::new(var, Mode::Write)));
            }
            closure.params.push(Param { var, ty, ..param.clone() });
        }
        closure
    }
}
