//! `while` and `for`. A `for` is a loop, not a closure: its body is checked in place.

use super::callable::Argument;
use super::jumps::{LoopJump, may_leave};
use crate::calculus::{
    Block, Captures, Collection, Constructor, Let, Mode, Shape, Statement, Term, Type, Var,
};
use crate::span::Span;
use crate::surface::capabilities::packing::Generalized;
use crate::surface::state::emitter::Point;
use crate::surface::state::entity::OwnerId;
use crate::surface::state::ledger::Mark;
use crate::surface::state::scopes::Scope;
use crate::surface::state::vars::History;
use crate::surface::types::infer::has_hole;
use crate::surface::walk::Checker;
use crate::surface::walk::owners::Join;
use crate::syntax::ast::{self, Clause, Expr};

/// What is left of a `for`.
#[derive(Clone, Copy)]
pub(super) struct Rest<'a, 'h> {
    clauses: &'a [Clause],
    body: &'a Expr,
    /// For `yield`: the buffer of results, which gets its type from the first, and the type expected of them.
    results: Option<(Var, Var, Option<&'h Type>)>,
    span: Span,
}

impl<'a> Checker<'a> {
    pub(super) fn while_loop(&mut self, condition: &'a Expr, body: &'a Expr, span: Span) -> Var {
        let owners: Vec<OwnerId> = self.rebound_in(span);
        self.stash(&owners, span);
        // The condition is no part of a round, so a jump in it is the enclosing loop's.
        let (start, before): (Var, Mark) = (self.env.next_var(), self.ledger.mark());
        let test: Box<Block> = self.repeated(start, before, false, |checker| {
            Box::new(checker.block_at(&Type::BOOL.into(), |checker| {
                checker.unstash(&owners, span);
                let ending = checker.end_at(condition, &Type::BOOL.into());
                checker.stash(&owners, span);
                ending
            }))
        });
        self.breakable(span, |checker| {
            let term: Term = checker.repeated(start, before, may_leave(body), |checker| {
                Term::While(test, checker.round(span, |checker| checker.discard(body)))
            });
            checker.emit(term, Type::UNIT, &[], span);
            checker.unstash(&owners, span);
        })
    }

    pub(super) fn for_loop(
        &mut self,
        clauses: &'a [Clause],
        yields: bool,
        body: &'a Expr,
        hint: Option<&Type>,
        span: Span,
    ) -> Var {
        if !yields {
            return self
                .breakable(span, |checker| checker.clauses(Rest { clauses, body, results: None, span }));
        }
        let expected: Option<&Type> = match hint.map(|hint| &hint.shape) {
            Some(Shape::List(element)) if !has_hole(element) && element.shape != Shape::Bottom => {
                Some(element)
            }
            Some(Shape::Object(list))
                if hint.is_some_and(|hint| {
                    self.env.is_library(hint, "_OwnList") && !has_hole(&hint.stripped())
                }) =>
            {
                list.args.last()
            }
            _ => None,
        };
        let (root, buffer, before): (Var, Var, Point) =
            (self.env.new_root(span), self.env.fresh(), self.emitter.here());
        let rest: Rest<'a, '_> = Rest { clauses, body, results: Some((root, buffer, expected)), span };
        self.breakable(span, |checker| checker.clauses(rest));
        let term: Term = Term::Collection(Collection::Buffer, self.content_of(buffer), Vec::new());
        self.emitter.push(Statement::Let(Let { roots: vec![root], var: buffer, term, span }));
        self.emitter.move_last_to(before);
        let is_owning: bool = self.content_of(buffer).owned().is_some();
        self.library_call("List", if is_owning { "_owning" } else { "_of" }, &[buffer], span)
    }

    /// Emits what `check` does, in a block of its own only if a `break` leaves it.
    fn breakable(&mut self, span: Span, check: impl FnOnce(&mut Self)) -> Var {
        let block: Block =
            self.in_scope(Scope::default(), |checker| checker.landing_block(LoopJump::Break, span, check));
        let value: Var = if block.label.is_some() {
            self.emit(Term::Block(Box::new(block)), Type::UNIT, &[], span)
        } else {
            self.emitter.extend(block.statements);
            block.value
        };
        self.unstash(&self.rebound_in(span), span);
        value
    }

    fn round(&mut self, span: Span, check: impl FnOnce(&mut Self)) -> Box<Block> {
        Box::new(self.in_scope(Scope::default(), |checker| {
            checker.landing_block(LoopJump::Continue, span, |checker| {
                checker.unstash(&checker.rebound_in(span), span);
                check(checker);
            })
        }))
    }

    fn discard(&mut self, body: &'a Expr) {
        self.at_point(body.span, |checker| checker.end_at(body, &Type::UNIT.into()));
    }

    /// Checks code that may run many times or not at all, so must not consume what is older than `start`. If it
    /// `may_leave`, it may do so on its way out, and only its end can tell.
    fn repeated<T>(
        &mut self,
        start: Var,
        before: Mark,
        may_leave: bool,
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer: Option<Var> = self.ledger.replace_loop((!may_leave).then_some(start));
        let checked: T = self.maybe(check);
        self.ledger.replace_loop(outer);
        if may_leave {
            let repeated = self.ledger.take_repeated(&self.env, before, start);
            repeated
                .iter()
                .for_each(|violation| self.errors.report_regardless(self.words().violation(violation).error));
        }
        checked
    }

    fn clauses(&mut self, rest: Rest<'a, '_>) {
        let Some((clause, clauses)) = rest.clauses.split_first() else { return self.innermost(rest) };
        let (rest, start): (Rest<'a, '_>, Var) = (Rest { clauses, ..rest }, self.env.next_var());
        match clause {
            Clause::Generator { pattern, source } => self.generator(pattern, source, rest),
            Clause::Value { pattern, value } => {
                let value: Var = self.expr(value, None);
                self.bind_pattern(pattern, value, start);
                self.clauses(rest);
            }
            Clause::Guard(test) => {
                let test: Var = self.expr_at(test, &Type::BOOL);
                let mut join: Join = self.open_join(rest.span);
                self.choose(test, Type::UNIT, rest.span, |checker, holds| {
                    if holds {
                        checker.clauses(rest);
                    }
                    checker.leave_branch(&mut join);
                    checker.unit(rest.span)
                });
                self.close_join(join);
            }
        }
    }

    fn innermost(&mut self, Rest { body, results, .. }: Rest<'a, '_>) {
        let Some((root, buffer, expected)) = results else { return self.discard(body) };
        let value: Var = match expected.and_then(Type::owned) {
            Some(owned) => self.owned_value(body, owned),
            None => self.expr(body, expected),
        };
        let element: Type = expected.cloned().unwrap_or_else(|| self.yielded_type(value, buffer, body.span));
        let ty: Type = Type::object(Constructor::Buffer, vec![element], Captures::of(root, Mode::Write));
        self.env.define_value(buffer, ty, History::Unknown);
        self.call_member(buffer, "push", &[Argument::Value(value, body.span)], None, body.span);
    }

    /// What a round makes, after the `buffer` of results, is `own`.
    fn yielded_type(&mut self, value: Var, buffer: Var, span: Span) -> Type {
        let ty: Type = self.env.type_of(value);
        let Generalized { packed, hidden, .. } = self.generalize(value, &|var| var > buffer, span);
        match hidden[..] {
            [] => self.type_argument_fits(packed.ty, span),
            _ if self.env.is_new(&ty, buffer) && packed.ty.stripped() == ty.stripped() => {
                Type::own(ty.stripped())
            }
            _ => self.fail_type(self.words().yields_local(&ty, span)),
        }
    }

    /// A loop that binds a variable of type `ty` in each round, of which `element` makes the pattern's value.
    pub(super) fn rounds(
        &mut self,
        pattern: &'a ast::Pattern,
        rest: Rest<'a, '_>,
        ty: Type,
        element: impl FnOnce(&mut Self, Var) -> Var,
        whole: impl FnOnce(&mut Self, Var, Box<Block>) -> Term,
    ) {
        let owners: Vec<OwnerId> = self.rebound_in(rest.span);
        self.stash(&owners, rest.span);
        let (start, before): (Var, Mark) = (self.env.next_var(), self.ledger.mark());
        let var: Var = self.env.fresh();
        self.env.define_value(var, ty, History::Unknown);
        let body: Box<Block> = self.repeated(start, before, may_leave(rest.body), |checker| {
            checker.round(rest.span, |checker| {
                let value: Var = element(checker, var);
                checker.bind_pattern(pattern, value, start);
                checker.clauses(rest);
            })
        });
        let term: Term = whole(self, var, body);
        self.emit(term, Type::UNIT, &[], rest.span);
        self.unstash(&owners, rest.span);
    }
}
