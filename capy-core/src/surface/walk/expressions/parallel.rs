//! `par` and `join`.

use super::part_hint;
use crate::calculus::{Block, Branch, Packed, Term, Type, Var};
use crate::span::Span;
use crate::surface::state::ledger::Mark;
use crate::surface::state::uses::{Use, use_set};
use crate::surface::walk::Checker;
use crate::surface::walk::statements::result_span;
use crate::syntax::ast::Expr;

impl<'a> Checker<'a> {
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
        // Both start from the same state, and what either consumes is gone afterwards.
        let checked: Vec<(Branch, Vec<Use>)> = self.one_of([0, 1], |checker, index: usize| {
            let (side, start, before): (&'a Expr, Var, Mark) =
                (sides[index], checker.env.next_var(), checker.ledger.mark());
            let block: Block =
                checker.behind_barrier("a side of a `par`", |checker| check(checker, side, index, start));
            let uses: Vec<Use> = checker.ledger.uses_outside(&checker.env, before, &|var| var >= start);
            (Branch { uses: use_set(&uses), block, span: side.span }, uses)
        });
        let Ok([(left, left_uses), (right, right_uses)]) = <[_; 2]>::try_from(checked) else {
            return self.error_value(span);
        };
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
