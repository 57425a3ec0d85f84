//! `if`, and what it shares with `match`: one of several branches runs.

use super::is_discarded;
use crate::calculus::{Block, Captures, Packed, Statement, Term, Type, Var};
use crate::span::Span;
use crate::surface::capabilities::packing::Generalized;
use crate::surface::state::ledger::flow::Fork;
use crate::surface::state::scopes::Scope;
use crate::surface::types::join::join;
use crate::surface::walk::Checker;
use crate::surface::walk::blocks::Ending;
use crate::surface::walk::owners::Join;
use crate::surface::walk::statements::result_span;
use crate::syntax::ast::Expr;

/// A branch whose type is yet to be joined with those of the others.
pub struct Branch {
    statements: Vec<Statement>,
    value: Var,
    span: Span,
}

impl Branch {
    pub fn value(&self) -> Var {
        self.value
    }

    #[must_use]
    pub fn after(mut self, earlier: Vec<Statement>) -> Branch {
        self.statements.splice(..0, earlier);
        self
    }
}

impl<'a> Checker<'a> {
    /// Checks each from the same state. What one consumes is gone afterwards, unless that one jumps away.
    pub(super) fn one_of<S, T>(
        &mut self,
        branches: impl IntoIterator<Item = S>,
        mut check: impl FnMut(&mut Self, S) -> T,
    ) -> Vec<T> {
        let mut fork: Fork = self.ledger.fork();
        let mut checked: Vec<T> = Vec::new();
        for branch in branches {
            checked.push(check(self, branch));
            self.ledger.end_branch(&mut fork);
        }
        self.ledger.merge(&self.env, fork);
        checked
    }

    /// Checks code that may be skipped.
    pub(super) fn maybe<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let mut fork: Fork = self.ledger.fork();
        let checked: T = check(self);
        self.ledger.end_branch(&mut fork);
        self.ledger.end_branch(&mut fork);
        self.ledger.merge(&self.env, fork);
        checked
    }

    pub(super) fn branch(&mut self, expr: &'a Expr, hint: Option<&Type>, join: &mut Join) -> Branch {
        let (statements, value): (Vec<Statement>, Var) = self.nested(Vec::new(), |checker| {
            checker.as_branch(expr.span, join, |checker| checker.expr(expr, hint))
        });
        Branch { statements, value, span: result_span(expr) }
    }

    /// The branch `expr`, or one that does nothing, ended at `goal`.
    pub(super) fn branch_at(
        &mut self,
        expr: Option<&'a Expr>,
        goal: &Packed,
        join: &mut Join,
        span: Span,
    ) -> Block {
        self.block_at(goal, |checker| {
            checker.as_branch(expr.map_or(span, |expr| expr.span), join, |checker| match expr {
                Some(expr) => checker.end_at(expr, goal),
                None => checker.unit(span).into(),
            })
        })
    }

    fn as_branch<T>(&mut self, span: Span, join: &mut Join, check: impl FnOnce(&mut Self) -> T) -> T {
        let checked: T = self.in_scope(Scope::default(), |checker| checker.at_point(span, check));
        self.leave_branch(join);
        checked
    }

    /// Ends the branches, whose variables start at `start`, at one type.
    pub(super) fn join_branches(&mut self, branches: Vec<Branch>, start: Var) -> (Vec<Block>, Packed) {
        let own: Vec<Generalized> = branches
            .iter()
            .map(|branch| self.generalize(branch.value, &|var| var >= start, branch.span))
            .collect();
        // A literal takes the type of the other branches, if it can.
        let is_literal = |branch: &Branch| -> bool { self.env.literal_of(branch.value).is_some() };
        let mut order: Vec<usize> = (0..branches.len()).collect();
        order.sort_by_key(|at| is_literal(&branches[*at]));
        let mut ty: Type = Type::BOTTOM;
        for at in order {
            if self.literal_as(branches[at].value, &ty).is_none() {
                ty = join(&mut self.env, &ty, &own[at].packed.ty);
            }
        }
        let mentions: Captures = ty.mentions();
        let witnesses = own.iter().flat_map(|own| &own.packed.witnesses).copied();
        let witnesses = witnesses.filter(|witness| mentions.iter().any(|element| element.var() == *witness));
        let goal: Packed = Packed { witnesses: witnesses.collect(), ty };
        let finish = |(Branch { statements, value, span }, own): (Branch, Generalized)| -> Block {
            let (statements, ending) =
                self.nested(statements, |checker| checker.pack(value, &goal, &own.hidden, span));
            ending.of(statements, goal.clone())
        };
        (branches.into_iter().zip(own).map(finish).collect(), goal)
    }

    pub(super) fn conditional(
        &mut self,
        condition: &'a Expr,
        then: &'a Expr,
        otherwise: Option<&'a Expr>,
        hint: Option<&Type>,
        span: Span,
    ) -> Var {
        let Some(otherwise) = otherwise.filter(|_| !is_discarded(hint)) else {
            return self.end_conditional_at(condition, then, otherwise, &Type::UNIT.into(), span).value;
        };
        let condition: Var = self.expr_at(condition, &Type::BOOL);
        let (start, mut join): (Var, Join) =
            (self.env.next_var(), self.open_join(then.span.to(otherwise.span)));
        let branches: Vec<Branch> =
            self.one_of([then, otherwise], |checker, branch| checker.branch(branch, hint, &mut join));
        let sources: Vec<Var> = branches.iter().map(Branch::value).collect();
        let (blocks, goal): (Vec<Block>, Packed) = self.join_branches(branches, start);
        let value: Var = self.emit_packed(choice(condition, blocks), goal, &sources, span);
        self.close_join(join);
        value
    }

    pub(super) fn end_conditional_at(
        &mut self,
        condition: &'a Expr,
        then: &'a Expr,
        otherwise: Option<&'a Expr>,
        goal: &Packed,
        span: Span,
    ) -> Ending {
        let condition: Var = self.expr_at(condition, &Type::BOOL);
        let mut join: Join = self.open_join(then.span.to(otherwise.unwrap_or(then).span));
        let blocks: Vec<Block> = self.one_of([Some(then), otherwise], |checker, branch| {
            checker.branch_at(branch, goal, &mut join, span)
        });
        let ending: Ending = self.repack(choice(condition, blocks), goal, &[], span);
        self.close_join(join);
        ending
    }

    /// `if condition then .. else ..` of branches that the checker writes itself, and that consume nothing.
    pub(super) fn choose(
        &mut self,
        condition: Var,
        ty: Type,
        span: Span,
        mut branch: impl FnMut(&mut Self, bool) -> Var,
    ) -> Var {
        let goal: Packed = ty.clone().into();
        let blocks: Vec<Block> = self.one_of([true, false], |checker, holds| {
            checker.block_at(&goal, |checker| branch(checker, holds).into())
        });
        self.emit(choice(condition, blocks), ty, &[], span)
    }
}

pub fn choice(condition: Var, blocks: Vec<Block>) -> Term {
    match <[Block; 2]>::try_from(blocks) {
        Ok([then, otherwise]) => Term::If(condition, Box::new(then), Box::new(otherwise)),
        Err(_) => Term::Error,
    }
}
