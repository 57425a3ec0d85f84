//! `=` and `+=` on a `var`, a field or an element.

use super::callable::Argument;
use super::places::Place;
use super::postfix::{Head, Suffix, written};
use crate::calculus::{Constructor, Shape, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::operator::BinaryOp;
use crate::span::Span;
use crate::surface::state::entity::Entity;
use crate::surface::walk::Checker;
use crate::syntax::ast::{Expr, ExprKind};

impl<'a> Checker<'a> {
    pub(super) fn assignment(
        &mut self,
        target: &'a Expr,
        op: Option<BinaryOp>,
        value: &'a Expr,
        span: Span,
    ) -> Var {
        match &target.kind {
            ExprKind::Call(object, indices) => return self.assign_element(object, indices, op, value, span),
            ExprKind::Name(name) => {
                if let (Some(Entity::Owner(owner)), None) = (self.lookup(&name.text), op) {
                    return self.assign_owner(owner, value, span);
                }
                if let Some(Entity::Cell(cell)) = self.lookup(&name.text)
                    && !self.adds(&self.content_of(cell), op)
                {
                    let old: Option<(BinaryOp, Var)> = op.map(|op| (op, self.read(cell, target.span)));
                    let new: Var = match old {
                        None => self.assigned_to_cell(cell, value, &self.content_of(cell), span),
                        _ => self.assigned_value(old, value, &self.content_of(cell), span),
                    };
                    return self.write(cell, new, span);
                }
            }
            _ => {}
        }
        let head: Head = match self.head(target) {
            // `rows.head += x` changes the collection that the method gives.
            head @ (Head::Callable(_) | Head::Overloads(_))
                if !method(op).is_empty() && !self.takes_arguments(&head) =>
            {
                Head::Value(self.apply(head, &[], None, target.span))
            }
            head => head,
        };
        match head {
            Head::Field(place) if self.adds(&place.ty, op) => {
                let collection: Var = self.load(&place, target.span);
                return self.call_hidden(collection, method(op), &[Argument::Written(value)], span);
            }
            Head::Value(collection) if self.adds(&self.env.type_of(collection), op) => {
                return self.call_hidden(collection, method(op), &[Argument::Written(value)], span);
            }
            Head::Field(place) if self.require_var_field(&place, span) => {
                return self.assign_field(&place, op, value, span);
            }
            Head::Field(_) => {}
            Head::Value(found) if self.items.first_values.contains(found) => {
                let error: Diagnostic = Diagnostic::new(
                    Code::Type,
                    span,
                    format!(
                        "the field {} cannot be assigned in an initialiser",
                        self.words().subject_name(found)
                    ),
                );
                self.report(
                    error.note("the object does not exist yet").help(
                        "give the field this value where it is declared, or assign it in an `update def`",
                    ),
                );
            }
            Head::Value(found) => self.not_assignable(&self.env.type_of(found), target, span),
            Head::Total(_) | Head::Callable(_) | Head::Overloads(_) | Head::Case(_) | Head::Form(..) => {
                self.not_assignable(&Type::UNIT, target, span)
            }
        }
        self.expr(value, Some(&Type::ERROR));
        self.error_value(span)
    }

    /// Whether `op` is the `+=` or `-=` that adds an element to, or removes one from, a collection of type `ty`.
    fn adds(&self, ty: &Type, op: Option<BinaryOp>) -> bool {
        ty.as_object().is_some() && self.has_library_method(ty, method(op))
    }

    /// `collection += value`, where nothing could be assigned.
    fn add_to(&mut self, collection: Var, op: Option<BinaryOp>, value: &'a Expr, span: Span) -> Var {
        let ty: Type = self.env.type_of(collection);
        if !self.adds(&ty, op) && !ty.has_error() {
            return self.type_error(
                span,
                format!(
                    "the result of a call cannot be assigned, and `{}` is no collection to change",
                    self.words().show_shape(&ty)
                ),
            );
        }
        self.call_hidden(collection, method(op), &[Argument::Written(value)], span)
    }

    fn not_assignable(&mut self, ty: &Type, target: &Expr, span: Span) {
        let (ExprKind::Name(name) | ExprKind::Select(_, name)) = &target.kind else { return };
        let help: String = match ty.as_object().map(|object| object.constructor) {
            _ if ty.shape == Shape::Error => return,
            Some(Constructor::Ref) => format!("to write the cell, use `{} := ..`", name.text),
            Some(Constructor::Buffer) => format!("to add an element, use `{}.push(..)`", name.text),
            _ => "only a `var` can be assigned".to_owned(),
        };
        self.report(Diagnostic::new(Code::Type, span, format!("`{}` is not a `var`", name.text)).help(help));
    }

    /// `value`, or `old op value`, at `expected`.
    fn assigned_value(
        &mut self,
        old: Option<(BinaryOp, Var)>,
        value: &'a Expr,
        expected: &Type,
        span: Span,
    ) -> Var {
        let Some((op, old)) = old else { return self.expr_at(value, expected) };
        let operand: Var = self.operand(value, op, old);
        let new: Var = self.binary(op, old, operand, span);
        self.fit(new, expected, &[], span).0
    }

    fn assign_field(&mut self, place: &Place, op: Option<BinaryOp>, value: &'a Expr, span: Span) -> Var {
        let old: Option<(BinaryOp, Var)> = op.map(|op| (op, self.load(place, span)));
        let new: Var = match self.owned_field_type(place) {
            Some(ty) if old.is_none() => self.owned_value(value, &ty),
            _ => self.assigned_value(old, value, &place.ty, span),
        };
        self.store(place, new, span)
    }

    /// `o(i) = v` is `o.update(i, v)`. With an operator, `o` and `i` are evaluated once.
    fn assign_element(
        &mut self,
        object: &'a Expr,
        indices: &'a [Expr],
        op: Option<BinaryOp>,
        value: &'a Expr,
        span: Span,
    ) -> Var {
        let found: Var = match self.head(object) {
            head @ (Head::Form(..) | Head::Callable(_) | Head::Overloads(_))
                if !method(op).is_empty() && self.takes_arguments(&head) =>
            {
                let collection: Var =
                    self.apply(head, &[Suffix::Arguments(indices, span)], None, object.span);
                return self.add_to(collection, op, value, span);
            }
            head => self.apply(head, &[], None, object.span),
        };
        let object: Var = self.promote(found, object.span);
        let ty: Type = self.env.type_of(object);
        if !method(op).is_empty()
            && !self.has_member(&ty, "update")
            && (self.has_member(&ty, "apply") || ty.as_function().is_some())
        {
            let collection: Var = self.apply_value(object, &written(indices), None, span);
            return self.add_to(collection, op, value, span);
        }
        if !self.has_member(&ty, "update") {
            if !ty.has_error() {
                self.type_error(
                    span,
                    format!("`{}` has no elements to assign", self.words().show_shape(&ty)),
                );
            }
            return self.error_value(span);
        }
        let mut args: Vec<Argument<'a>> = written(indices);
        let new: Argument<'a> = match op {
            None => Argument::Written(value),
            Some(op) => {
                args =
                    indices.iter().map(|index| Argument::Value(self.expr(index, None), index.span)).collect();
                let old: Var = self.apply_value(object, &args, None, span);
                if self.env.type_of(old).has_error() {
                    return old;
                }
                if self.adds(&self.env.type_of(old), Some(op)) {
                    return self.add_to(old, Some(op), value, span);
                }
                let operand: Var = self.operand(value, op, old);
                Argument::Value(self.binary(op, old, operand, span), value.span)
            }
        };
        args.push(new);
        self.call_member(object, "update", &args, Some(&Type::UNIT), span)
    }
}

/// The library's name for `+=` or `-=` on a collection.
fn method(op: Option<BinaryOp>) -> &'static str {
    match op {
        Some(BinaryOp::Add) => "_add",
        Some(BinaryOp::Subtract) => "_remove",
        _ => "",
    }
}
