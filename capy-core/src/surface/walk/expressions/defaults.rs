//! What a call of the library leaves out, or writes in short: defaults, lazy arguments and any collection.

use super::callable::Argument;
use crate::calculus::{Signature, Substitution, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;
use crate::surface::state::entity::TypeEntity;
use crate::surface::state::scopes::Scope;
use crate::surface::types::callable::Callable;
use crate::surface::walk::Checker;
use crate::syntax::ast::{Param, TypeKind};

fn marker(param: &Param) -> Option<&str> {
    let mut kind: &TypeKind = &param.ty.as_ref()?.kind;
    if let TypeKind::Capturing(inner, _) = kind {
        kind = &inner.kind;
    }
    if let TypeKind::Named { name, .. } = kind { Some(&name.text) } else { None }
}

impl<'a> Checker<'a> {
    fn library_params(&self, callable: &Callable) -> impl Iterator<Item = &'a Param> + use<'a> {
        callable
            .library
            .and_then(|item| self.library_def(item))
            .into_iter()
            .flat_map(|def| def.lists.iter().flatten())
    }

    /// All the arguments so far, each in the form that its parameter asks for.
    pub(super) fn with_receiver(&self, callable: &Callable, args: &[Argument<'a>]) -> Vec<Argument<'a>> {
        let receiver = callable.leading().map(|(value, span)| Argument::Value(value, span));
        let mut all: Vec<Argument<'a>> = receiver.chain(args.iter().copied()).collect();
        for (arg, param) in all.iter_mut().zip(self.library_params(callable)) {
            *arg = match (*arg, marker(param)) {
                (Argument::Written(expr), Some("Lazy" | "Fresh")) => Argument::Delayed(expr),
                (Argument::Written(expr), Some("Items")) => Argument::Items(expr),
                (arg, _) => arg,
            };
        }
        all
    }

    /// Any collection as an array. Anything else as it is, for the caller to refuse.
    pub(super) fn items(&mut self, value: Var, span: Span) -> Var {
        let value: Var = self.aliases(value, span);
        let ty: Type = self.env.type_of(value);
        match self.library_owner(&ty) {
            Some(owner) if owner != "Array" && self.has_library_method(&ty, "_items") => {
                self.library_call(owner, "_items", &[value], span)
            }
            _ => value,
        }
    }

    /// The values for the parameters that have defaults, at the type arguments `types`.
    pub(super) fn defaults(&mut self, callable: &Callable, types: &[Type], span: Span) -> Vec<(Var, Span)> {
        let signature: &Signature = &callable.signature;
        let mut values: Vec<(Var, Span)> = Vec::new();
        for (written, param) in self.library_params(callable).zip(&signature.params) {
            let Some(default) = &written.default else { continue };
            let mut scope: Scope = Scope::closed();
            let pairs: Vec<(Var, Type)> =
                signature.types.iter().map(|param| param.var).zip(types.iter().cloned()).collect();
            for (param, ty) in signature.types.iter().zip(types) {
                scope.declare_type(param.name.clone(), TypeEntity::Type(ty.clone()));
            }
            let instantiation: Substitution = Substitution { types: pairs, ..Substitution::default() };
            let expected: Type = instantiation.ty(&param.ty.stripped(), self.env.supply());
            let check = |checker: &mut Self| -> Var {
                let value: Var = checker.expr(default, Some(&expected));
                if param.ty.is_pure() { checker.fit(value, &expected, &[], span).0 } else { value }
            };
            let (mut value, errors) = self.catching(|checker| checker.in_scope(scope, check));
            if let Some(error) = errors.first().filter(|error| error.code == Code::Consumed) {
                let message: String = format!(
                    "this prints a value that reaches {}",
                    error.message.rsplit_once("reaches ").map_or("what was consumed", |(_, rest)| rest)
                );
                value =
                    self.fail(Diagnostic::new(Code::Consumed, span, message).help("print it before that"));
            } else if !errors.is_empty() || expected.has_error() {
                let subject: &Type =
                    expected.as_function().map_or(&expected, |function| &function.params[0].ty);
                if !expected.has_error() {
                    self.report(self.words().unsuitable_elements(
                        &callable.description,
                        &param.name,
                        subject,
                        span,
                    ));
                }
                value = self.error_value(span);
            }
            values.push((value, span));
        }
        values
    }
}
