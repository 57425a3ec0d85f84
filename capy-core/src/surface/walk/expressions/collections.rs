//! Lists, arrays, buffers and sets that are written out, and `::` and `++`.

use super::callable::Argument;
use crate::calculus::{Builtin, Captures, Collection, Constructor, Shape, Term, Type, Var};
use crate::span::Span;
use crate::surface::types::callable::{Callable, Generics};
use crate::surface::types::infer::has_hole;
use crate::surface::types::join::join;
use crate::surface::walk::Checker;
use crate::syntax::ast::{self, Expr};

/// `None` for a list, which is no object.
fn constructor(kind: Collection) -> Option<Constructor> {
    match kind {
        Collection::List => None,
        Collection::Array => Some(Constructor::Array),
        Collection::Buffer => Some(Constructor::Buffer),
        Collection::Set => Some(Constructor::Set),
    }
}

/// The element type that `hint` asks of a collection, if it is whole.
fn expected_element(kind: Collection, hint: Option<&Type>) -> Option<&Type> {
    let element: &Type = match (&hint?.shape, kind) {
        (Shape::List(element), Collection::List) => element,
        (Shape::Object(object), _) if Some(object.constructor) == constructor(kind) => &object.args[0],
        (Shape::Error, _) => hint?,
        _ => return None,
    };
    Some(element)
        .filter(|element| !has_hole(element) && !element.any_part(&mut |part| part.shape == Shape::Bottom))
}

impl<'a> Checker<'a> {
    pub(super) fn collection(
        &mut self,
        kind: Collection,
        written: Option<&'a ast::Type>,
        items: &'a [Expr],
        hint: Option<&Type>,
        span: Span,
    ) -> Var {
        let written: Option<Type> = written.map(|ty| self.pure_type(ty, "an element type"));
        let expected: Option<Type> = written.or_else(|| expected_element(kind, hint).cloned());
        let values: Vec<Var> = items.iter().map(|item| self.expr(item, expected.as_ref())).collect();
        let element: Type = expected.unwrap_or_else(|| self.element_type(Type::BOTTOM, &values, span));
        let values: Vec<Var> = values
            .iter()
            .zip(items)
            .map(|(value, item)| self.fit(*value, &element, &[], item.span).0)
            .collect();
        let term: Term = Term::Collection(kind, element.clone(), values);
        let Some(constructor) = constructor(kind) else {
            return self.emit(term, Type::list(element), &[], span);
        };
        if kind == Collection::Set && !self.env.is_key(&element) && !element.has_error() {
            return self.fail(self.words().not_a_key(&element, span));
        }
        self.emit_fresh(term, &Type::object(constructor, vec![element], Captures::EMPTY), &[], span)
    }

    pub(super) fn element_type(&mut self, start: Type, values: &[Var], span: Span) -> Type {
        let mut joined: Type = start;
        // A literal takes the type of the other elements, if it can.
        let (literals, others): (Vec<Var>, Vec<Var>) =
            values.iter().partition(|value| self.env.literal_of(**value).is_some());
        for value in others.into_iter().chain(literals) {
            if self.literal_as(value, &joined).is_none() {
                let ty: Type = self.env.type_of(value).stripped();
                joined = join(&mut self.env, &joined, &ty);
            }
        }
        self.require_pure(joined, "an element", span)
    }

    pub(super) fn append(&mut self, first: &'a Expr, rest: &'a [Expr], hint: Option<&Type>) -> Var {
        let mut whole: Var = self.expr(first, hint);
        for next in rest {
            let (left, span): (Var, Span) = (self.promote(whole, first.span), first.span.to(next.span));
            let ty: Type = self.env.type_of(left);
            whole = if self.has_library_method(&ty, "_append") || ty.has_error() {
                self.call_hidden(left, "_append", &[Argument::Written(next)], span)
            } else {
                self.type_error(span, format!("`++` does not apply to `{}`", self.words().show_shape(&ty)))
            };
        }
        whole
    }

    pub(super) fn cons(&mut self, heads: &'a [Expr], tail: &'a Expr, hint: Option<&Type>, span: Span) -> Var {
        let expected: Option<Type> = expected_element(Collection::List, hint).cloned();
        let values: Vec<Var> = heads.iter().map(|head| self.expr(head, expected.as_ref())).collect();
        let found: Var = self.expr(tail, hint.filter(|_| expected.is_some()));
        let mut list: Var = self.promote(found, tail.span);
        let element: Type = match (expected, self.env.type_of(list).shape) {
            (Some(expected), _) => expected,
            (None, Shape::List(element)) => self.element_type((*element).clone(), &values, span),
            (None, _) => self.element_type(Type::BOTTOM, &values, span),
        };
        let callable: Callable = self.builtin_callable(Builtin::Cons, "::", &[2]);
        let generics: Generics = Generics { types: vec![Some(element)], captures: Vec::new() };
        for (value, head) in values.iter().zip(heads).rev() {
            list = self.call(
                &callable,
                &generics,
                &[Argument::Value(*value, head.span), Argument::Value(list, tail.span)],
                None,
                span,
            );
        }
        list
    }
}
