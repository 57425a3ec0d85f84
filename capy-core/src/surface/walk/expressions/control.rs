//! Branches, loops, `par` and `join`.

use super::{is_discarded, part_hint};
use crate::calculus::{Block, Branch, Captures, Packed, Statement, Term, Type, Var};
use crate::span::{Name, Span};
use crate::surface::capabilities::packing::Generalized;
use crate::surface::findings::BindingKind;
use crate::surface::state::entity::Entity;
use crate::surface::state::ledger::{Mark, Revived};
use crate::surface::state::scopes::Scope;
use crate::surface::state::uses::{Use, use_set};
use crate::surface::state::vars::History;
use crate::surface::types::join::join;
use crate::surface::walk::Checker;
use crate::surface::walk::blocks::Ending;
use crate::surface::walk::statements::result_span;
use crate::syntax::ast::Expr;

impl<'a> Checker<'a> {
    /// Checks both from the same state. What either consumes is gone afterwards.
    fn side_by_side<S, T>(
        &mut self,
        [left, right]: [S; 2],
        mut check: impl FnMut(&mut Self, S) -> T,
    ) -> [T; 2] {
        let before: Mark = self.ledger.mark();
        let first: T = check(self, left);
        let consumed: Revived = self.ledger.revive(before);
        let second: T = check(self, right);
        self.ledger.kill_again(&self.env, consumed);
        [first, second]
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
        let start: Var = self.env.next_var();
        let [first, second]: [(Vec<Statement>, Var); 2] = self
            .side_by_side([then, otherwise], |checker, branch| {
                checker.nested(Vec::new(), |checker| checker.expr(branch, hint))
            });
        let left: Generalized = self.generalize(first.1, &|var| var >= start, result_span(then));
        let right: Generalized = self.generalize(second.1, &|var| var >= start, result_span(otherwise));
        let ty: Type = join(&mut self.env, &left.packed.ty, &right.packed.ty);
        let mentions: Captures = ty.mentions();
        let witnesses = left.packed.witnesses.iter().chain(&right.packed.witnesses).copied();
        let goal: Packed = Packed {
            witnesses: witnesses
                .filter(|witness| mentions.iter().any(|element| element.var() == *witness))
                .collect(),
            ty,
        };
        let sources: [Var; 2] = [first.1, second.1];
        let mut finish =
            |(statements, value): (Vec<Statement>, Var), own: &Generalized, span: Span| -> Box<Block> {
                let (statements, Ending { value, witnesses }) =
                    self.nested(statements, |checker| checker.pack(value, &goal, &own.hidden, span));
                Box::new(Block { statements, value, witnesses, ty: goal.clone() })
            };
        let term: Term = Term::If(
            condition,
            finish(first, &left, result_span(then)),
            finish(second, &right, result_span(otherwise)),
        );
        self.emit_packed(term, goal, &sources, span)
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
        let [first, second]: [Block; 2] = self.side_by_side([Some(then), otherwise], |checker, branch| {
            checker.block_at(goal, |checker| match branch {
                Some(branch) => checker.end_at(branch, goal),
                None => Ending { value: checker.unit(span), witnesses: Vec::new() },
            })
        });
        self.repack(Term::If(condition, Box::new(first), Box::new(second)), goal, &[], span)
    }

    fn block_of(&mut self, expr: &'a Expr, ty: Type) -> Box<Block> {
        let goal: Packed = ty.into();
        Box::new(self.block_at(&goal, |checker| checker.end_at(expr, &goal)))
    }

    fn repeated<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let start: Var = self.env.next_var();
        let outer: Option<Var> = self.ledger.replace_loop(Some(start));
        let result: T = self.in_scope(Scope::default(), check);
        self.ledger.replace_loop(outer);
        result
    }

    pub(super) fn while_loop(&mut self, condition: &'a Expr, body: &'a Expr, span: Span) -> Var {
        let term: Term = self.repeated(|checker| {
            Term::While(checker.block_of(condition, Type::BOOL), checker.block_of(body, Type::UNIT))
        });
        self.emit(term, Type::UNIT, &[], span)
    }

    pub(super) fn for_loop(
        &mut self,
        name: Option<&Name>,
        from: &'a Expr,
        until: &'a Expr,
        body: &'a Expr,
        span: Span,
    ) -> Var {
        let (from, until): (Var, Var) = (self.expr_at(from, &Type::INT), self.expr_at(until, &Type::INT));
        let term: Term = self.repeated(|checker| {
            let index: Var = checker.env.fresh();
            checker.env.define_value(index, Type::INT, History::Unknown);
            if let Some(name) = name {
                checker.env.christen(index, name, BindingKind::Val);
                checker.scopes.declare(name, Entity::Value(index));
            }
            Term::For { index, from, until, body: checker.block_of(body, Type::UNIT) }
        });
        self.emit(term, Type::UNIT, &[], span)
    }

    pub(super) fn par(&mut self, left: &'a Expr, right: &'a Expr, span: Span) -> Var {
        self.fork("par", [left, right], span, |checker, side, _, _| *checker.block_of(side, Type::UNIT));
        self.unit(span)
    }

    /// `join`
    pub(super) fn parallel_pair(
        &mut self,
        left: &'a Expr,
        right: &'a Expr,
        hint: Option<&Type>,
        span: Span,
    ) -> Var {
        self.fork("join", [left, right], span, |checker, side, index, start| {
            checker.inferred_block(&|var| var >= start, result_span(side), |checker| {
                checker.expr(side, part_hint(hint, index))
            })
        })
    }

    /// `check` gets each side, its position, and the first variable that is local to it.
    fn fork(
        &mut self,
        keyword: &str,
        sides: [&'a Expr; 2],
        span: Span,
        check: impl Fn(&mut Self, &'a Expr, usize, Var) -> Block,
    ) -> Var {
        let [(left, left_uses), (right, right_uses)]: [(Branch, Vec<Use>); 2] =
            self.side_by_side([0, 1], |checker, index: usize| {
                let (side, start, before): (&'a Expr, Var, Mark) =
                    (sides[index], checker.env.next_var(), checker.ledger.mark());
                let block: Block = check(checker, side, index, start);

                let uses: Vec<Use> = checker.ledger.uses_outside(&checker.env, before, &|var| var >= start);
                (Branch { uses: use_set(&uses), block, span: side.span }, uses)
            });
        self.require_separate_sides(keyword, &left_uses, &right_uses, span);
        let (first, second): (&Packed, &Packed) = (&left.block.ty, &right.block.ty);
        let pair: Packed = Packed {
            witnesses: [first.witnesses.as_slice(), &second.witnesses].concat(),
            ty: Type::tuple(vec![first.ty.clone(), second.ty.clone()]),
        };
        let sources: [Var; 2] = [left.block.value, right.block.value];
        self.emit_packed(Term::Par(Box::new(left), Box::new(right)), pair, &sources, span)
    }
}
