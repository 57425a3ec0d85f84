//! Closures and type abstractions, and what they take from their expected type.

use super::function::{BodySource, Outcome};
use crate::calculus::{Capability, Captures, Mode, Packed, Param, Shape, Signature, Substitution, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;
use crate::surface::state::scopes::Scope;
use crate::surface::types::infer::{has_hole, has_type_hole};
use crate::surface::types::solve::with_holes;
use crate::surface::walk::Checker;
use crate::surface::walk::types::signatures::unfinished;
use crate::surface::walk::types::written::Position;
use crate::surface::wording::count;
use crate::syntax::ast::{self, Expr, Generic};

impl<'a> Checker<'a> {
    pub(super) fn lambda(
        &mut self,
        params: &'a [ast::Param],
        body: &'a Expr,
        hint: Option<&Type>,
        span: Span,
    ) -> Var {
        let expected: Option<Signature> = hint
            .and_then(Type::as_function)
            .filter(|signature| !signature.is_generic())
            .map(|signature| Substitution::default().signature(signature, self.env.supply()));
        let is_silent: bool = hint.is_some_and(Type::has_error);
        let is_annotated: bool = params.iter().all(|param| param.ty.is_some());
        self.in_scope(Scope::default(), |checker| match expected {
            Some(expected) if expected.params.len() == params.len() => {
                checker.lambda_for(params, body, Some(&expected), is_silent, span)
            }
            Some(expected) if takes_tuple(&expected, params.len()) => {
                checker.untupling_lambda(params, body, &expected, span)
            }
            Some(expected) if !is_annotated => {
                let (wanted, found): (String, usize) =
                    (count(expected.params.len(), "parameter"), params.len());
                checker.type_error(
                    span,
                    format!("expected a function of {wanted}, but this closure has {found}"),
                )
            }
            _ => checker.lambda_for(params, body, None, is_silent, span),
        })
    }

    fn lambda_for(
        &mut self,
        params: &'a [ast::Param],
        body: &'a Expr,
        expected: Option<&Signature>,
        is_silent: bool,
        span: Span,
    ) -> Var {
        let mut signature: Signature = unfinished();
        for param in params {
            if param.ty.is_some() {
                self.add_written_param(&mut signature, param);
            } else if !expected
                .is_some_and(|expected| self.add_expected_param(&mut signature, expected, Some(param)))
            {
                let name: &str = param.name.as_ref().map_or("_", |name| &name.text);
                let error: Diagnostic = Diagnostic::new(
                    Code::Type,
                    param.span,
                    format!("the type of `{name}` cannot be inferred here"),
                );
                if !is_silent {
                    self.report(error.help(format!("write it, as in `({name}: Int) => ..`")));
                }
                self.add_written_param(&mut signature, param);
            }
        }
        let outcome: Outcome = self.outcome(&mut signature, expected);
        self.closure(signature, outcome, BodySource::Written(body), span)
    }

    /// `{ case .. }`: a closure that matches its argument, or the tuple of its arguments.
    pub(super) fn cases(&mut self, arms: &'a [ast::Arm], hint: Option<&Type>, span: Span) -> Var {
        let expected = hint
            .and_then(Type::as_function)
            .filter(|expected| !expected.is_generic() && !expected.params.is_empty());
        let expected: Option<Signature> =
            expected.map(|expected| Substitution::default().signature(expected, self.env.supply()));
        let mut signature: Signature = unfinished();
        let Some(expected) = expected.filter(|expected| {
            expected.params.iter().all(|_| self.add_expected_param(&mut signature, expected, None))
        }) else {
            let error: Diagnostic =
                Diagnostic::new(Code::Type, span, "the type that these cases match cannot be inferred here");
            let help: &str = "write the closure's type, or its parameter: `(x: T) => x match { .. }`";
            return if hint.is_some_and(Type::has_error) {
                self.error_value(span)
            } else {
                self.fail(error.help(help))
            };
        };
        let params: Vec<Var> = signature.params.iter().map(|param| param.var).collect();
        let outcome: Outcome = self.outcome(&mut signature, Some(&expected));
        let mut build = |checker: &mut Self, hint: Option<&Type>| -> Var {
            let value: Var = if let [only] = params[..] { only } else { checker.tuple(params.clone(), span) };
            checker.matching(value, arms, hint, span)
        };
        self.closure(signature, outcome, BodySource::Built(&mut build), span)
    }

    /// `() => body`, for a parameter that is evaluated only when it is needed.
    pub(super) fn delayed(&mut self, body: &'a Expr, expected: &Type) -> Var {
        // Only a hint, so that a type argument can still grow to hold the value.
        let hint: Option<Type> = expected.as_function().map(|expected| expected.result.ty.clone());
        let mut build = |checker: &mut Self, hint: Option<&Type>| -> Var {
            let value: Var = checker.expr(body, hint);
            hint.filter(|hint| !has_hole(hint)).map_or(value, |hint| checker.adapt(value, hint, body.span))
        };
        self.closure(unfinished(), Outcome::Inferred(hint), BodySource::Built(&mut build), body.span)
    }

    /// Adds the next parameter as `expected` has it, if that says enough.
    fn add_expected_param(
        &mut self,
        signature: &mut Signature,
        expected: &Signature,
        written: Option<&ast::Param>,
    ) -> bool {
        let position: usize = signature.params.len();
        let param: &Param = &expected.params[position];
        let earlier = expected.params.iter().zip(&signature.params);
        let paths =
            earlier.map(|(theirs, ours)| (theirs.var, Capability::new(ours.var, Mode::Write))).collect();
        let captures: Vec<(Var, Captures)> = vec![(Var::UNKNOWN, Captures::EMPTY)];
        let ty: Type =
            Substitution { paths, captures, ..Substitution::default() }.ty(&param.ty, self.env.supply());
        let (own, others): (Vec<_>, Vec<_>) =
            expected.captures.iter().partition(|any| any.role.param() == Some(position));
        let is_lost = |var: Var| -> bool {
            others.iter().any(|any| any.var == var) && !signature.binders().any(|ours| ours == var)
        };
        if has_type_hole(&ty)
            || (!others.is_empty() && ty.mentions().iter().any(|element| is_lost(element.var())))
        {
            return false;
        }
        let anys: Vec<Var> = own.iter().map(|any| any.var).collect();
        anys.iter().for_each(|any| self.env.set_inferred(*any));
        let (name, span) =
            written.map_or((None, Span::default()), |written| (written.name.as_ref(), written.span));
        self.add_param(
            signature,
            name,
            param.consume || written.is_some_and(|written| written.consume),
            ty,
            &anys,
            span,
        );
        true
    }

    /// `(a, b) => ..` where a function of one pair is expected.
    fn untupling_lambda(
        &mut self,
        params: &'a [ast::Param],
        body: &'a Expr,
        expected: &Signature,
        span: Span,
    ) -> Var {
        let mut signature: Signature = unfinished();
        if !self.add_expected_param(&mut signature, expected, None) {
            return self.type_error(span, "the types of this closure's parameters cannot be inferred here");
        }
        let (tuple, outcome): (Var, Outcome) =
            (signature.params[0].var, self.outcome(&mut signature, Some(expected)));
        let mut build = |checker: &mut Self, hint: Option<&Type>| -> Var {
            for (index, param) in params.iter().enumerate() {
                let mut part: Var = checker.project(tuple, index, param.span);
                if let Some(written) = &param.ty {
                    let (pattern, holes) = checker.written(written, Position::Binding);
                    part = checker.fit(part, &pattern, &holes, param.span).0;
                }
                if let Some(name) = &param.name {
                    checker.bind_name(name, part, tuple);
                }
            }
            checker.expr(body, hint)
        };
        self.closure(signature, outcome, BodySource::Built(&mut build), span)
    }

    pub(super) fn polymorphic(
        &mut self,
        generics: &'a [Generic],
        body: &'a Expr,
        hint: Option<&Type>,
        span: Span,
    ) -> Var {
        self.in_scope(Scope::default(), |checker| {
            let mut signature: Signature = unfinished();
            checker.add_generics(&mut signature, generics);
            let expected =
                hint.and_then(Type::as_function).filter(|expected| expected.has_binders_of(&signature));
            let outcome: Outcome = checker.outcome(&mut signature, expected.map(|expected| &**expected));
            checker.closure(signature, outcome, BodySource::Written(body), span)
        })
    }

    /// The body is checked against the expected result if that is whole, and means something under `signature`.
    /// The closure must capture what no call of the expected type is charged for.
    fn outcome(&self, signature: &mut Signature, expected: Option<&Signature>) -> Outcome {
        let Some(expected) = expected else { return Outcome::Inferred(None) };
        let known = |set: &Captures| -> Captures {
            set.iter().filter(|element| element.var() != Var::UNKNOWN).cloned().collect()
        };
        signature.named = expected.named.as_ref().map(|named| named.map(known));
        let result: Packed = if signature.has_binders_of(expected) {
            Substitution::aligning(expected, signature).packed(&expected.result, self.env.supply())
        } else {
            Packed {
                ty: with_holes(&expected.result.ty, &expected.binders().collect::<Vec<Var>>()),
                ..expected.result.clone()
            }
        };
        if has_hole(&result.ty) {
            Outcome::Inferred(Some(with_holes(&result.ty, &result.witnesses)))
        } else {
            Outcome::Checked(result)
        }
    }
}

fn takes_tuple(signature: &Signature, size: usize) -> bool {
    matches!(&signature.params[..], [only] if matches!(&only.ty.shape, Shape::Tuple(parts) if parts.len() == size))
}
