//! Operators on scalars.

use super::branches::choice;
use crate::calculus::{Block, Constructor, Number, Packed, Shape, Term, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::operator::{BinaryOp, UnaryOp};
use crate::span::Span;
use crate::surface::types::join::join;
use crate::surface::walk::Checker;
use crate::surface::walk::owners::Join;
use crate::syntax::ast::{Expr, ExprKind};

/// The type expected of a result reaches an operand only if that is made of literals.
fn literal_hint<'h>(operand: &Expr, hint: Option<&'h Type>) -> Option<&'h Type> {
    match &operand.kind {
        ExprKind::Int(_) | ExprKind::Double(_) => hint,
        ExprKind::Unary(_, first) | ExprKind::Binary { first, .. } => literal_hint(first, hint),
        _ => None,
    }
}

impl<'a> Checker<'a> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: &'a Expr, hint: Option<&Type>, span: Span) -> Var {
        let found: Var = self.expr(operand, literal_hint(operand, hint));
        let value: Var = self.promote(found, span);
        let ty: Type = self.env.type_of(value);
        match ty.after_unary(op) {
            Some(result) => self.emit(Term::Unary(op, value), result, &[], span),
            None if ty.has_error() || ty.shape == Shape::Bottom => value,
            None => self.type_error(
                span,
                format!("`{}` does not apply to `{}`", op.text(), self.words().show_shape(&ty)),
            ),
        }
    }

    pub(super) fn binary_chain(
        &mut self,
        first: &'a Expr,
        rest: &'a [(BinaryOp, Expr)],
        hint: Option<&Type>,
    ) -> Var {
        let mut left: Var = self.expr(first, literal_hint(first, hint));
        let mut span: Span = first.span;
        for (op, operand) in rest {
            left = if matches!(op, BinaryOp::And | BinaryOp::Or) {
                let condition: Var = self.fit(left, &Type::BOOL, &[], span).0;
                self.short_circuit(*op, condition, operand)
            } else {
                let right: Var = self.operand(operand, *op, left);
                self.binary(*op, left, right, span.to(operand.span))
            };
            span = span.to(operand.span);
        }
        left
    }

    fn short_circuit(&mut self, op: BinaryOp, condition: Var, operand: &'a Expr) -> Var {
        let goal: Packed = Type::BOOL.into();
        let mut join: Join = self.open_join(operand.span);
        let blocks: Vec<Block> =
            self.one_of([true, false], |checker, holds| match holds == (op == BinaryOp::And) {
                true => checker.branch_at(Some(operand), &goal, &mut join, operand.span),
                false => checker.block_at(&goal, |checker| {
                    checker.leave_branch(&mut join);
                    condition.into()
                }),
            });
        let value: Var = self.emit(choice(condition, blocks), Type::BOOL, &[], operand.span);
        self.close_join(join);
        value
    }

    /// What stands to the right of `left op`. A literal or a case takes the type of the left side.
    pub(super) fn operand(&mut self, operand: &'a Expr, op: BinaryOp, left: Var) -> Var {
        let ty: Type = self.env.type_of(left);
        let is_data: bool =
            matches!(ty.shape, Shape::Object(_) | Shape::List(_) | Shape::Tuple(_)) && ty.is_pure();
        let hint: Option<&Type> = (!op.is_shift()).then_some(&ty);
        self.expr(operand, if is_data { hint } else { literal_hint(operand, hint) })
    }

    pub(super) fn binary(&mut self, op: BinaryOp, left: Var, right: Var, span: Span) -> Var {
        let (mut left, mut right): (Var, Var) = (self.promote(left, span), self.promote(right, span));
        let (a, b): (Type, Type) = (self.env.type_of(left), self.env.type_of(right));
        let mut common: Type = a.clone();
        if a.right_operand(op) != b || self.env.after_binary(&a, op).is_none() {
            if a.has_error() || b.has_error() {
                return self.error_value(span);
            }
            let is_scalar: bool = matches!(a.shape, Shape::Number(_) | Shape::Char);
            if op == BinaryOp::Multiply && a == Type::STRING && b == Type::INT {
                return self.library_call("String", "_times", &[left, right], span);
            } else if op == BinaryOp::Add && (a == Type::STRING || (b == Type::STRING && is_scalar)) {
                (left, right, common) = (self.text(left, span), self.text(right, span), Type::STRING);
            } else {
                common = self.operand_type(op, left, right);
                if self.env.after_binary(&common, op).is_some() {
                    left = self.fit(left, &common, &[], span).0;
                    right = self.fit(right, &common.right_operand(op), &[], span).0;
                }
            }
        }
        match self.env.after_binary(&common, op) {
            Some(result) => self.emit(Term::Binary(op, left, right), result, &[], span),
            None => self.fail(self.inapplicable(op, &a, &b, span)),
        }
    }

    fn operand_type(&mut self, op: BinaryOp, left: Var, right: Var) -> Type {
        let (a, b): (Type, Type) = (self.env.type_of(left), self.env.type_of(right));
        match self.common_number(left, right) {
            _ if op.is_shift()
                && a.as_number().is_some()
                && b.as_number().is_some_and(Number::is_integer) =>
            {
                a
            }
            Some(number) => Type::number(number),
            None if a == Type::BOTTOM && b == Type::BOTTOM => Type::INT,
            None => join(&mut self.env, &a, &b),
        }
    }

    fn inapplicable(&self, op: BinaryOp, a: &Type, b: &Type, span: Span) -> Diagnostic {
        let (left, right): (String, String) = (self.words().show_shape(a), self.words().show_shape(b));
        let error: Diagnostic = Diagnostic::new(
            Code::Type,
            span,
            format!("`{}` does not apply to `{left}` and `{right}`", op.text()),
        );
        let is_cell = |ty: &Type| -> bool {
            ty.as_object().is_some_and(|object| object.constructor == Constructor::Ref)
        };
        let is_equality: bool = matches!(op, BinaryOp::Equal | BinaryOp::NotEqual);
        match (&a.shape, &b.shape) {
            _ if is_cell(a) || is_cell(b) => error.help("get a cell's value with `read(r)`"),
            (Shape::Number(first), Shape::Number(second))
                if first != second && first.is_integer() && second.is_integer() =>
            {
                error.help(format!(
                    "neither type holds the other, so convert one, as with `.to{}`",
                    first.name()
                ))
            }
            (Shape::Char, Shape::String) | (Shape::String, Shape::Char) => {
                error.help("a character is written in single quotes")
            }
            (Shape::Var(_), _) if is_equality => {
                error.help("nothing is known of a type parameter, so take a function that compares")
            }
            (Shape::Object(object), _) if is_equality && left == right => {
                error.help(match object.constructor {
                    Constructor::Class(_) => "`==` is for enums and case classes whose fields all have it",
                    _ => "compare the elements, as with `a.toList == b.toList`",
                })
            }
            _ => error,
        }
    }
}
