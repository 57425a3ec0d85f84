//! Lists, arrays and buffers that are written out.

use super::callable::Argument;
use crate::calculus::{Builtin, Captures, Collection, Constructor, Shape, Term, Type, Var};
use crate::span::Span;
use crate::surface::types::callable::{Callable, Generics};
use crate::surface::types::infer::has_hole;
use crate::surface::types::join::join;
use crate::surface::walk::Checker;
use crate::syntax::ast::{self, Expr};

/// The element type that `hint` asks of a collection, if it is whole.
fn expected_element(kind: Collection, hint: Option<&Type>) -> Option<&Type> {
    let element: &Type = match (&hint?.shape, kind) {
        (Shape::List(element), Collection::List) => element,
        (Shape::Object(object), Collection::Array) if object.constructor == Constructor::Array => {
            &object.args[0]
        }
        (Shape::Object(object), Collection::Buffer) if object.constructor == Constructor::Buffer => {
            &object.args[0]
        }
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
        let constructor: Constructor = match kind {
            Collection::List => return self.emit(term, Type::list(element), &[], span),
            Collection::Array => Constructor::Array,
            Collection::Buffer => Constructor::Buffer,
        };
        self.emit_fresh(term, &Type::object(constructor, vec![element], Captures::EMPTY), &[], span)
    }

    fn element_type(&mut self, start: Type, values: &[Var], span: Span) -> Type {
        let mut joined: Type = start;
        for value in values {
            let ty: Type = self.env.type_of(*value).stripped();
            joined = join(&mut self.env, &joined, &ty);
        }
        self.require_pure(joined, "an element", span)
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
