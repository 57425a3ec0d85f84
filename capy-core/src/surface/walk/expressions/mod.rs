//! Expressions. Each is checked to the variable that holds its value.
//!
//! The expected type that comes down is a hint: it guides inference, and the caller checks the result.

mod assignment;
mod branches;
mod call;
pub mod callable;
pub mod cases;
mod closures;
mod collections;
mod copies;
mod defaults;
mod fill;
pub mod function;
mod generators;
mod holders;
pub mod jumps;
mod library;
mod loops;
mod matching;
mod members;
mod memory;
mod numbers;
mod operators;
mod parallel;
mod partial;
mod patterns;
pub mod pipelines;
pub mod places;
mod postfix;
mod prelude;
mod text;

use super::Checker;
use super::blocks::Ending;
use super::statements::result_span;
use super::types::written::Position;
use crate::calculus::{Block, Builtin, Literal, Packed, Shape, Term, Type, Var};
use crate::span::Span;
use crate::surface::types::solve::with_holes;
use crate::syntax::ast::{self, Expr, ExprKind};
use jumps::LoopJump;

impl<'a> Checker<'a> {
    pub fn expr(&mut self, expr: &'a Expr, hint: Option<&Type>) -> Var {
        let span: Span = expr.span;
        if !self.step(span) {
            return self.error_value(span);
        }
        match &expr.kind {
            ExprKind::Unit => self.unit(span),
            ExprKind::Bool(value) => self.literal(Literal::Bool(*value), span),
            ExprKind::Int(value) => self.integer(*value, hint, span),
            ExprKind::Double(value) => self.number_literal(Literal::Double(*value), hint, span),
            ExprKind::Char(value) => self.literal(Literal::Char(*value), span),
            ExprKind::Interpolate(pieces) => self.interpolation(pieces, span),
            ExprKind::String(value) => self.literal(Literal::String(value.clone()), span),
            ExprKind::Unimplemented => {
                let message: Var = self.literal(Literal::String("not implemented: `???`".into()), span);
                self.primitive(Builtin::Panic, &[message], span)
            }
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
            ExprKind::Unary(op, operand) => self.unary(*op, operand, hint, span),
            ExprKind::Binary { first, rest } => self.binary_chain(first, rest, hint),
            ExprKind::Append { first, rest } => self.append(first, rest, hint),
            ExprKind::Range { from, to, inclusive, step } => {
                self.range([from, to], *inclusive, step.as_deref(), span)
            }
            ExprKind::Match { value, arms } => {
                let matched: Var = self.expr(value, None);
                self.matching(matched, arms, hint, value.span)
            }
            ExprKind::Cases(arms) => self.cases(arms, hint, span),
            ExprKind::Return(value) => self.return_value(value.as_deref(), span),
            ExprKind::Break => self.loop_jump(LoopJump::Break, span),
            ExprKind::Continue => self.loop_jump(LoopJump::Continue, span),
            ExprKind::Cons { heads, tail } => self.cons(heads, tail, hint, span),
            ExprKind::Assign { target, op, value } => self.assignment(target, *op, value, span),
            ExprKind::Write { cell, value } => self.cell_write(cell, value, span),
            ExprKind::If { condition, then, otherwise } => {
                self.conditional(condition, then, otherwise.as_deref(), hint, span)
            }
            ExprKind::While { condition, body } => self.while_loop(condition, body, span),
            ExprKind::For { clauses, yields, body } => self.for_loop(clauses, *yields, body, hint, span),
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
            ExprKind::Match { value, arms } => {
                let matched: Var = self.expr(value, None);
                self.end_match_at(matched, arms, goal, value.span)
            }
            _ => {
                let value: Var = self.expr(expr, Some(&with_holes(&goal.ty, &goal.witnesses)));
                self.pack(value, goal, &[], expr.span)
            }
        }
    }

    fn block_of(&mut self, expr: &'a Expr, ty: Type) -> Box<Block> {
        let goal: Packed = ty.into();
        Box::new(self.block_at(&goal, |checker| checker.end_at(expr, &goal)))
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
