//! What a `for` can walk, and the loop that each kind becomes.

use super::callable::Argument;
use super::loops::Rest;
use crate::calculus::{Arm, Block, Literal, Pattern, Shape, Term, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::operator::BinaryOp;
use crate::span::Span;
use crate::surface::walk::Checker;
use crate::surface::walk::owners::hidden;
use crate::syntax::ast::{self, Expr, ExprKind};

impl<'a> Checker<'a> {
    pub(super) fn generator(&mut self, pattern: &'a ast::Pattern, source: &'a Expr, rest: Rest<'a, '_>) {
        let span: Span = source.span;
        if let ExprKind::Range { from, to, inclusive: false, step: None } = &source.kind {
            let (from, until): (Var, Var) = (self.expr_at(from, &Type::INT), self.expr_at(to, &Type::INT));
            return self.rounds(
                pattern,
                rest,
                Type::INT,
                |_, index| index,
                |_, index, body| Term::For { index, from, until, body },
            );
        }
        let found: Var = self.expr(source, None);
        let items: Var = self.promote(found, span);
        let items: Var = self.aliases(items, span);
        let ty: Type = self.env.type_of(items);
        match (self.library_owner(&ty), &ty.shape) {
            (_, Shape::List(element)) => {
                let whole = |_: &mut Self, element: Var, body: Box<Block>| Term::ForEach {
                    element,
                    list: items,
                    body,
                };
                self.rounds(pattern, rest, Type::clone(element), |_, element| element, whole);
            }
            // Their sizes never change.
            (Some(owner @ ("Array" | "Range")), _) => {
                let (from, until): (Var, Var) =
                    (self.literal(Literal::Int(0), span), self.call_member(items, "size", &[], None, span));
                let method: &str = if owner == "Array" { "apply" } else { "_at" };
                let element = |checker: &mut Self, index: Var| {
                    checker.library_call(owner, method, &[items, index], span)
                };
                self.rounds(pattern, rest, Type::INT, element, |_, index, body| Term::For {
                    index,
                    from,
                    until,
                    body,
                });
            }
            (Some("Option"), Shape::Object(option)) => {
                let some = option.class().and_then(|class| Some((class, self.case_position(class, "Some")?)));
                let whole = |checker: &mut Self, value: Var, body: Box<Block>| -> Term {
                    let Some((class, case)) = some else { return Term::Error };
                    let nothing: Block = checker.block_at(&body.ty, |checker| checker.unit(span).into());
                    let arms = [
                        (Pattern::Case(class, case, vec![Pattern::named(value)]), *body),
                        (Pattern::Any, nothing),
                    ];
                    Term::Match(items, arms.map(|(pattern, body)| Arm { pattern, guard: None, body }).into())
                };
                self.rounds(pattern, rest, option.args[0].clone(), |_, value| value, whole);
            }
            (Some("Channel"), Shape::Object(channel)) => {
                let slot: Var = self.new_slot(channel.args[0].clone(), span);
                let test: Block = self.block_at(&Type::BOOL.into(), |checker| {
                    checker.call_hidden(items, "_receive", &[Argument::Value(slot, span)], span).into()
                });
                let element = |checker: &mut Self, _: Var| checker.call_hidden(slot, "_take", &[], span);
                self.rounds(pattern, rest, Type::UNIT, element, |_, _, body| {
                    Term::While(Box::new(test), body)
                });
            }
            (Some(owner), _) if self.has_library_method(&ty, "_at") => {
                self.walk_positions(owner, items, pattern, rest, span)
            }
            _ => {
                if !ty.has_error() {
                    let message: String =
                        format!("`for` cannot walk a value of type `{}`", self.words().show_shape(&ty));
                    let error: Diagnostic = Diagnostic::new(Code::Type, span, message);
                    self.report(
                        error.help(match self.env.is_library(&ty, "Result") {
    true => "chain `Result`s with `flatMap` and `map`, as in `a.flatMap(x => b.map(y => x + y))`",
    false => "it walks a collection, a string, an `Option` or a range such as `0 until n`",
}),
                    );
                }
                self.rounds(pattern, rest, Type::ERROR, |_, value| value, |_, _, _| Term::Error);
            }
        }
    }

    /// `var at = 0; while at < items._end do { val x = items._at(at); at += 1; .. }`, so it sees each change.
    fn walk_positions(
        &mut self,
        owner: &'static str,
        items: Var,
        pattern: &'a ast::Pattern,
        rest: Rest<'a, '_>,
        span: Span,
    ) {
        let hidden: Span = hidden(span);
        let zero: Var = self.literal(Literal::Int(0), hidden);
        let cursor: Var = self.new_cell(zero, hidden);
        let (end, at): (&str, &str) = if owner == "Buffer" { ("size", "apply") } else { ("_end", "_at") };
        let test: Block = self.block_at(&Type::BOOL.into(), |checker| {
            let (position, end): (Var, Var) =
                (checker.read(cursor, hidden), checker.library_call(owner, end, &[items], span));
            checker.binary(BinaryOp::Less, position, end, span).into()
        });
        let element = |checker: &mut Self, _: Var| -> Var {
            let position: Var = checker.read(cursor, hidden);
            let element: Var = checker.library_call(owner, at, &[items, position], span);
            let width: Var = match owner {
                "String" => checker.library_call("Char", "_bytes", &[element], span),
                _ => checker.literal(Literal::Int(1), span),
            };
            let next: Var = checker.binary(BinaryOp::Add, position, width, span);
            checker.write(cursor, next, hidden);
            element
        };
        self.rounds(pattern, rest, Type::UNIT, element, |_, _, body| Term::While(Box::new(test), body));
    }

    /// `a until b`, `a to b` and `by step`, as a value.
    pub(super) fn range(
        &mut self,
        ends: [&'a Expr; 2],
        inclusive: bool,
        step: Option<&'a Expr>,
        span: Span,
    ) -> Var {
        let [from, to]: [Var; 2] = ends.map(|end| self.expr_at(end, &Type::INT));
        let step: Var = match step {
            Some(step) => self.expr_at(step, &Type::INT),
            None => self.literal(Literal::Int(1), span),
        };
        let inclusive: Var = self.literal(Literal::Bool(inclusive), span);
        self.library_call("", "_range", &[from, to, step, inclusive], span)
    }
}
