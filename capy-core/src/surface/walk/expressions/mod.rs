//! Expressions. Each is checked to the variable that holds its value.
//!
//! The expected type that comes down is a hint: it guides inference, and the caller checks the result.

mod assignment;
mod call;
pub mod callable;
mod closures;
mod collections;
mod control;
mod fill;
pub mod function;
mod members;
mod memory;
mod operators;
mod partial;
pub mod places;
mod postfix;
mod prelude;

use super::Checker;
use super::blocks::Ending;
use super::statements::result_span;
use super::types::written::Position;
use crate::calculus::{Builtin, Literal, Packed, Shape, Term, Type, Var};
use crate::span::Span;
use crate::surface::types::solve::with_holes;
use crate::syntax::ast::{self, Expr, ExprKind};

impl<'a> Checker<'a> {
    pub fn expr(&mut self, expr: &'a Expr, hint: Option<&Type>) -> Var {
        let span: Span = expr.span;
        if !self.step(span) {
            return self.error_value(span);
        }
        match &expr.kind {
            ExprKind::Unit => self.unit(span),
            ExprKind::Bool(value) => self.literal(Literal::Bool(*value), span),
            ExprKind::Int(value) => self.literal(Literal::Int(*value), span),
            ExprKind::Double(value) => self.literal(Literal::Double(*value), span),
            ExprKind::String(value) => self.literal(Literal::String(value.clone()), span),
            ExprKind::Unimplemented => self.primitive(Builtin::Unimplemented, &[], span),
            ExprKind::Name(_)
            | ExprKind::New(_)
            | ExprKind::Select(..)
            | ExprKind::Instantiate(..)
            | ExprKind::Call(..) => self.postfix(expr, hint),
            ExprKind::Block(statements) => self.block(statements, hint, span),
            ExprKind::Tuple(parts) => {
                let parts: Vec<Var> =
                    parts.iter().enumerate().map(|(at, part)| self.expr(part, part_hint(hint, at))).collect();
                self.tuple(parts, span)
            }
            ExprKind::Ascribe(value, ty) => self.ascribed(value, ty),
            ExprKind::Closure { params, body } => self.lambda(params, body, hint, span),
            ExprKind::Polymorphic { generics, body } => self.polymorphic(generics, body, hint, span),
            ExprKind::Unary(op, operand) => self.unary(*op, operand, span),
            ExprKind::Binary { first, rest } => self.binary_chain(first, rest),
            ExprKind::Cons { heads, tail } => self.cons(heads, tail, hint, span),
            ExprKind::Assign { target, op, value } => self.assignment(target, *op, value, span),
            ExprKind::Write { cell, value } => self.cell_write(cell, value, span),
            ExprKind::If { condition, then, otherwise } => {
                self.conditional(condition, then, otherwise.as_deref(), hint, span)
            }
            ExprKind::While { condition, body } => self.while_loop(condition, body, span),
            ExprKind::For { index, from, until, body } => {
                self.for_loop(index.as_ref(), from, until, body, span)
            }
            ExprKind::Invalid => self.error_value(span),
        }
    }

    /// `expr`, converted to `expected` and checked against it.
    pub fn expr_at(&mut self, expr: &'a Expr, expected: &Type) -> Var {
        let value: Var = self.expr(expr, Some(expected));
        self.fit(value, expected, &[], result_span(expr)).0
    }

    /// Ends the block that is being built with `expr`, at `goal`. Each branch packs its own result.
    pub fn end_at(&mut self, expr: &'a Expr, goal: &Packed) -> Ending {
        match &expr.kind {
            ExprKind::Block(statements) => self.end_block_at(statements, goal, expr.span),
            ExprKind::If { condition, then, otherwise: Some(otherwise) } => {
                self.end_conditional_at(condition, then, Some(otherwise), goal, expr.span)
            }
            _ => {
                let value: Var = self.expr(expr, Some(&with_holes(&goal.ty, &goal.witnesses)));
                self.pack(value, goal, &[], expr.span)
            }
        }
    }

    /// `value` at a written type, whose `any`s are inferred from it.
    pub fn ascribed(&mut self, value: &'a Expr, written: &'a ast::Type) -> Var {
        let (pattern, holes): (Type, Vec<Var>) = self.written(written, Position::Binding);
        self.expr_with_holes(value, &pattern, &holes)
    }

    pub fn expr_with_holes(&mut self, expr: &'a Expr, pattern: &Type, holes: &[Var]) -> Var {
        let found: Var = self.expr(expr, Some(&with_holes(pattern, holes)));
        let (value, mut ty): (Var, Type) = self.fit(found, pattern, holes, result_span(expr));
        if !holes.is_empty() && self.env.type_of(value).has_error() {
            ty = Type::ERROR;
        }
        if self.env.type_of(value) == ty {
            value
        } else {
            self.emit(Term::Sub(value, ty.clone()), ty, &[value], expr.span)
        }
    }

    pub fn tuple(&mut self, parts: Vec<Var>, span: Span) -> Var {
        let ty: Type = Type::tuple(parts.iter().map(|part| self.env.type_of(*part)).collect());
        self.emit(Term::Tuple(parts.clone()), ty, &parts, span)
    }

    /// A part of a value that is known to be a tuple with that part, or an error.
    pub fn project(&mut self, tuple: Var, index: usize, span: Span) -> Var {
        let part: Type = part_hint(Some(&self.env.type_of(tuple)), index).cloned().unwrap_or(Type::ERROR);
        self.emit(Term::Project(tuple, index), part, &[tuple], span)
    }
}

fn part_hint(hint: Option<&Type>, index: usize) -> Option<&Type> {
    match &hint?.shape {
        Shape::Tuple(parts) => parts.get(index),
        Shape::Error => hint,
        _ => None,
    }
}

fn is_discarded(hint: Option<&Type>) -> bool {
    hint.is_some_and(|hint| matches!(hint.shape, Shape::Unit))
}
