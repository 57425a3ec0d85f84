//! Reporting errors, so that one fault gives one error.

use crate::calculus::{Captures, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::print::Notation;
use crate::span::Span;
use crate::surface::Checker;

#[derive(Clone, Copy, Default)]
pub struct StatementState {
    line: Option<u32>,
    pub is_rejected: bool,
    /// A tracked value has gone where a pure one belongs, so the types that follow from it mean little.
    has_capture_error: bool,
    /// The last statement inside this one that was rejected. Its value is not judged again on its way out.
    rejected_part: Option<Span>,
}

impl Checker<'_> {
    /// After a statement's first error, what it does with capabilities is not judged further.
    pub fn report(&mut self, error: Diagnostic) {
        let stands_alone: bool =
            error.code == Code::Name || (error.code == Code::Type && !self.statement.has_capture_error);
        self.statement.has_capture_error |= error.code == Code::Capture;
        if !stands_alone && self.statement.rejected_part == Some(error.span) {
            return;
        }
        if stands_alone || !self.statement.is_rejected {
            self.errors.push(error);
        }
        self.statement.is_rejected = true;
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

    /// Checks one statement. If it is rejected, it uses and consumes nothing.
    pub fn as_statement<T>(&mut self, span: Span, check: impl FnOnce(&mut Self) -> T) -> T {
        let fresh: StatementState = StatementState { line: Some(span.line), ..StatementState::default() };
        let outer: StatementState = std::mem::replace(&mut self.statement, fresh);
        let (uses, kills): (usize, usize) = (self.uses.len(), self.kills.len());
        let result: T = check(self);
        let is_rejected: bool = self.statement.is_rejected;
        if is_rejected {
            self.uses.truncate(uses);
            self.revive(kills);
        }
        // To its reader, a line that holds a rejected statement is rejected whole.
        self.statement = StatementState {
            is_rejected: outer.is_rejected || (is_rejected && outer.line == fresh.line),
            rejected_part: is_rejected.then_some(span),
            ..outer
        };
        result
    }

    /// Runs `check`, and gives its errors instead of reporting them.
    pub fn catching<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> (T, Vec<Diagnostic>) {
        let errors: Vec<Diagnostic> = std::mem::take(&mut self.errors);
        let statement: StatementState = std::mem::take(&mut self.statement);
        let result: T = check(self);
        self.statement = statement;
        (result, std::mem::replace(&mut self.errors, errors))
    }

    pub fn notation(&self) -> Notation<'_> {
        Notation::new(&self.names, &self.classes)
    }

    pub fn show(&self, ty: &Type) -> String {
        self.notation().ty(ty)
    }

    /// The type without its outer captures, for errors that are about its shape.
    pub fn show_shape(&self, ty: &Type) -> String {
        self.notation().shape(ty)
    }

    pub fn show_captures(&self, set: &Captures) -> String {
        self.notation().captures(set)
    }
}
