//! Reporting an error, and going on after it.

use super::Checker;
use crate::calculus::Type;
use crate::calculus::Var;
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;
use crate::surface::state::errors::{Earlier, OpenStatement, Report};
use crate::surface::state::ledger::Mark;
use crate::surface::wording::Words;
use crate::surface::wording::limits::block_too_slow;

impl Checker<'_> {
    pub fn words(&self) -> Words<'_> {
        Words::new(&self.env, self.text_at)
    }

    pub fn report(&mut self, report: impl Into<Report>) {
        self.errors.report(report.into());
    }

    pub fn type_error(&mut self, span: Span, message: impl Into<String>) -> Var {
        self.fail(Diagnostic::new(Code::Type, span, message))
    }

    /// Reports `error`, and gives a value that fits anywhere.
    pub fn fail(&mut self, error: Diagnostic) -> Var {
        let span: Span = error.span;
        self.report(error);
        self.error_value(span)
    }

    /// Reports `error`, and gives a type that fits anywhere.
    pub fn fail_type(&mut self, error: Diagnostic) -> Type {
        self.report(error);
        Type::ERROR
    }

    /// Counts the checking of one expression. `false` once the block has used up its share of work.
    pub fn step(&mut self, span: Span) -> bool {
        self.env.count_expression();
        if self.env.is_exhausted() {
            self.errors.report_exhaustion(|| block_too_slow(span));
        }
        !self.env.is_exhausted()
    }

    /// Checks one statement. If it is rejected, it uses and consumes nothing.
    pub fn as_statement<T>(&mut self, span: Span, check: impl FnOnce(&mut Self) -> T) -> T {
        let (statement, before): (OpenStatement, Mark) =
            (self.errors.open_statement(span), self.ledger.mark());
        let result: T = check(self);
        if self.errors.is_rejected() {
            self.ledger.undo(before);
        }
        self.errors.close_statement(statement);
        result
    }

    /// Runs `check`, and gives its errors instead of reporting them.
    pub fn catching<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> (T, Vec<Diagnostic>) {
        let earlier: Earlier = self.errors.start_catching();
        let result: T = check(self);
        (result, self.errors.stop_catching(earlier))
    }
}
