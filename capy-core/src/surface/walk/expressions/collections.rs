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
        (Shape::Object(list), Collection::List) if list.class().is_some() && list.has_own_elements() => {
            list.args.last()?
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
        let written: Option<Type> = written.map(|ty| self.written_argument(ty));
        let expected: Option<Type> = written.or_else(|| expected_element(kind, hint).cloned());
        let start: Var = self.env.next_var();
        let values: Vec<Var> = items.iter().map(|item| self.element_value(item, expected.as_ref())).collect();
        let element: Type =
            expected.unwrap_or_else(|| self.inferred_element(Type::BOTTOM, &values, start, span));
        if kind == Collection::Set && !self.env.is_key(&element) && !element.has_error() {
            return self.fail(self.words().not_a_key(element.owned().unwrap_or(&element), span));
        }
        if element.owned().is_some() {
            let values: Vec<(Var, Span)> =
                values.into_iter().zip(items.iter().map(|item| item.span)).collect();
            return self.holder_of(kind, element, &values, span);
        }
        let values: Vec<Var> = values
            .iter()
            .zip(items)
            .map(|(value, item)| self.fit(*value, &element, &[], item.span).0)
            .collect();
        let (sources, term): (Vec<Var>, Term) =
            (values.clone(), Term::Collection(kind, element.clone(), values));
        let Some(constructor) = constructor(kind) else {
            return self.emit(term, Type::list(element), &sources, span);
        };

        self.emit_fresh(term, &Type::object(constructor, vec![element], Captures::EMPTY), &sources, span)
    }

    fn element_value(&mut self, item: &'a Expr, expected: Option<&Type>) -> Var {
        match expected.and_then(Type::owned) {
            Some(owned) => self.owned_value(item, owned),
            None => self.expr(item, expected),
        }
    }

    /// `own`, if the values have no names and reach only what was made since `start`.
    fn inferred_element(&mut self, first: Type, values: &[Var], start: Var, span: Span) -> Type {
        let is_own: bool = first == Type::BOTTOM
            && !values.is_empty()
            && values.iter().all(|value| self.env.is_unshared(*value, start));
        let element: Type = self.element_type(first, values, span);
        if is_own && self.env.is_writable_type(&element) { Type::own(element.stripped()) } else { element }
    }

    pub(super) fn element_type(&mut self, start: Type, values: &[Var], span: Span) -> Type {
        let mut joined: Type = start;
        // A literal takes the type of the other elements, if it can.
        let (literals, others): (Vec<Var>, Vec<Var>) =
            values.iter().partition(|value| self.env.literal_of(**value).is_some());
        for value in others.into_iter().chain(literals) {
            if self.literal_as(value, &joined).is_none() {
                let ty: Type = self.env.type_of(value);
                joined = join(&mut self.env, &joined, &ty);
            }
        }
        self.type_argument_fits(joined, span)
    }

    /// Any collection that is not a holder, as a list. Anything else as it is, for the caller to refuse.
    fn as_list(&mut self, expr: &'a Expr, hint: &Type) -> Var {
        let value: Var = self
            .expr(expr, Some(hint).filter(|hint| !hint.any_part(&mut |part| part.shape == Shape::Bottom)));
        let ty: Type = self.env.type_of(value);
        let converts: bool =
            ty.as_object().is_some() && !self.env.is_holder(&ty) && self.has_library_method(&ty, "toList");
        if converts { self.call_member(value, "toList", &[], None, expr.span) } else { value }
    }

    pub(super) fn append(&mut self, first: &'a Expr, rest: &'a [Expr], hint: Option<&Type>) -> Var {
        let mut whole: Var = self.expr(first, hint);
        for next in rest {
            let (left, span): (Var, Span) = (self.promote(whole, first.span), first.span.to(next.span));
            let ty: Type = self.env.type_of(left);
            whole = if self.env.is_holder(&ty) {
                self.fail(self.words().copies_own("++", &ty, span))
            } else if self.has_library_method(&ty, "_append") || ty.has_error() {
                let argument: Argument<'a> = match ty.shape {
                    Shape::List(_) => Argument::Value(self.as_list(next, &ty), next.span),
                    _ => Argument::Written(next),
                };
                self.call_hidden(left, "_append", &[argument], span)
            } else {
                self.type_error(span, format!("`++` does not apply to `{}`", self.words().show_shape(&ty)))
            };
        }
        whole
    }

    pub(super) fn cons(&mut self, heads: &'a [Expr], tail: &'a Expr, hint: Option<&Type>, span: Span) -> Var {
        let expected: Option<Type> = expected_element(Collection::List, hint).cloned();
        let start: Var = self.env.next_var();
        let values: Vec<Var> = heads.iter().map(|head| self.element_value(head, expected.as_ref())).collect();
        let found: Var = self.expr(tail, hint.filter(|_| expected.is_some()));
        let mut list: Var = self.promote(found, tail.span);
        let element: Type = match (expected, self.env.type_of(list).shape) {
            (Some(expected), _) => expected,
            (None, Shape::List(element)) => self.inferred_element((*element).clone(), &values, start, span),
            (None, Shape::Object(list)) if list.has_own_elements() => list.args[list.args.len() - 1].clone(),
            (None, _) => self.element_type(Type::BOTTOM, &values, span),
        };
        let callable: Callable = match element.owned().and_then(|_| self.own_list_case(1, span)) {
            Some(cons) => Callable { description: "`::`".into(), ..cons },
            None => self.builtin_callable(Builtin::Cons, "::", &[2]),
        };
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
