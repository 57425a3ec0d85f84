//! Operators on scalars.

use crate::calculus::{Block, Builtin, Constructor, Packed, Shape, Term, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::operator::{BinaryOp, UnaryOp};
use crate::span::Span;
use crate::surface::types::join::join;
use crate::surface::walk::Checker;
use crate::surface::walk::blocks::Ending;
use crate::syntax::ast::Expr;

impl<'a> Checker<'a> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: &'a Expr, span: Span) -> Var {
        let found: Var = self.expr(operand, None);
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

    pub(super) fn binary_chain(&mut self, first: &'a Expr, rest: &'a [(BinaryOp, Expr)]) -> Var {
        let mut left: Var = self.expr(first, None);
        let mut span: Span = first.span;
        for (op, operand) in rest {
            left = if matches!(op, BinaryOp::And | BinaryOp::Or) {
                let condition: Var = self.fit(left, &Type::BOOL, &[], span).0;
                self.short_circuit(*op, condition, operand)
            } else {
                let right: Var = self.expr(operand, None);
                self.binary(*op, left, right, span.to(operand.span))
            };
            span = span.to(operand.span);
        }
        left
    }

    fn short_circuit(&mut self, op: BinaryOp, condition: Var, operand: &'a Expr) -> Var {
        let goal: Packed = Type::BOOL.into();
        let evaluated: Box<Block> = Box::new(self.block_at(&goal, |checker| checker.end_at(operand, &goal)));
        let known: Box<Block> =
            Box::new(self.block_at(&goal, |_| Ending { value: condition, witnesses: Vec::new() }));
        let term: Term = if op == BinaryOp::And {
            Term::If(condition, evaluated, known)
        } else {
            Term::If(condition, known, evaluated)
        };
        self.emit(term, Type::BOOL, &[], operand.span)
    }

    pub(super) fn binary(&mut self, op: BinaryOp, left: Var, right: Var, span: Span) -> Var {
        let (mut left, mut right): (Var, Var) = (self.promote(left, span), self.promote(right, span));
        let (a, b): (Type, Type) = (self.env.type_of(left), self.env.type_of(right));
        let mut common: Type = a.clone();
        if a != b || a.after_binary(op).is_none() {
            if a.has_error() || b.has_error() {
                return self.error_value(span);
            }
            let is_number = |ty: &Type| -> bool { matches!(ty.shape, Shape::Int | Shape::Double) };
            if op == BinaryOp::Add && (a == Type::STRING || (b == Type::STRING && is_number(&a))) {
                (left, right, common) = (self.text(left, span), self.text(right, span), Type::STRING);
            } else {
                common = if a == Type::BOTTOM && b == Type::BOTTOM {
                    Type::INT
                } else {
                    join(&mut self.env, &a, &b)
                };
                if common.after_binary(op).is_some() {
                    (left, right) =
                        (self.fit(left, &common, &[], span).0, self.fit(right, &common, &[], span).0);
                }
            }
        }
        match common.after_binary(op) {
            Some(result) => self.emit(Term::Binary(op, left, right), result, &[], span),
            None => {
                let message: String = format!(
                    "`{}` does not apply to `{}` and `{}`",
                    op.text(),
                    self.words().show_shape(&a),
                    self.words().show_shape(&b)
                );
                let is_cell = |ty: &Type| -> bool {
                    ty.as_object().is_some_and(|object| object.constructor == Constructor::Ref)
                };
                let error: Diagnostic = Diagnostic::new(Code::Type, span, message);
                self.fail(if is_cell(&a) || is_cell(&b) {
                    error.help("get a cell's value with `read(r)`")
                } else {
                    error
                })
            }
        }
    }

    fn text(&mut self, value: Var, span: Span) -> Var {
        if self.env.type_of(value) == Type::STRING {
            value
        } else {
            self.primitive(Builtin::ToString, &[value], span)
        }
    }
}
