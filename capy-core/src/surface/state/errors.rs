//! The errors so far, kept so that one fault gives one error.

use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;
use crate::surface::findings::Conflict;

/// An error, and for one about a root, the names that lead to it.
pub struct Report {
    pub error: Diagnostic,
    pub conflict: Option<Conflict>,
}

impl From<Diagnostic> for Report {
    fn from(error: Diagnostic) -> Report {
        Report { error, conflict: None }
    }
}

#[derive(Default)]
pub struct Errors {
    errors: Vec<Diagnostic>,
    conflicts: Vec<Conflict>,
    warnings: Vec<Diagnostic>,
    statement: StatementState,
    /// The error for having no steps left, which no later round may discard.
    exhaustion: Option<Diagnostic>,
}

#[derive(Clone, Copy, Default)]
struct StatementState {
    line: Option<u32>,
    is_rejected: bool,
    /// A tracked value has gone where a pure one belongs, so the types that follow from it mean little.
    has_capture_error: bool,
    /// The last statement inside this one that was rejected. Its value is not judged again on its way out.
    rejected_part: Option<Span>,
}

/// A statement that is being checked.
#[must_use]
pub struct OpenStatement {
    outer: StatementState,
    span: Span,
}

/// The errors from before `start_catching`.
#[must_use]
pub struct Earlier(Vec<Diagnostic>, StatementState);

impl Errors {
    /// After a statement's first error, what it does with capabilities is not judged further.
    pub fn report(&mut self, Report { error, conflict }: Report) {
        self.conflicts.extend(conflict.filter(|_| !self.statement.is_rejected));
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

    /// Reports an error that no other can be the cause of.
    pub fn report_regardless(&mut self, error: Diagnostic) {
        self.errors.push(error);
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        self.warnings.push(warning);
    }

    /// In the order of the source, and each once however often its code was checked.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings: Vec<Diagnostic> = self.warnings.clone();
        warnings.sort_by_key(|warning| warning.span);
        warnings.dedup();
        warnings
    }

    /// The first such error replaces all others.
    pub fn report_exhaustion(&mut self, error: impl FnOnce() -> Diagnostic) {
        self.exhaustion.get_or_insert_with(error);
    }

    pub fn has_exhaustion(&self) -> bool {
        self.exhaustion.is_some()
    }

    pub fn count(&self) -> usize {
        self.errors.len()
    }

    /// Rejects the current statement for an error that is reported elsewhere.
    pub fn reject(&mut self) {
        self.statement.is_rejected = true;
    }

    pub fn is_rejected(&self) -> bool {
        self.statement.is_rejected
    }

    /// Lets a part of a statement be judged on its own. If this gives `true`, the caller must `reject` again after it.
    #[must_use]
    pub fn take_rejection(&mut self) -> bool {
        std::mem::take(&mut self.statement.is_rejected)
    }

    pub fn open_statement(&mut self, span: Span) -> OpenStatement {
        let fresh: StatementState = StatementState { line: Some(span.line), ..StatementState::default() };
        OpenStatement { outer: std::mem::replace(&mut self.statement, fresh), span }
    }

    pub fn close_statement(&mut self, OpenStatement { outer, span }: OpenStatement) {
        let is_rejected: bool = self.statement.is_rejected;
        // To its reader, a line that holds a rejected statement is rejected whole.
        self.statement = StatementState {
            is_rejected: outer.is_rejected || (is_rejected && outer.line == Some(span.line)),
            rejected_part: is_rejected.then_some(span),
            ..outer
        };
    }

    pub fn start_catching(&mut self) -> Earlier {
        Earlier(std::mem::take(&mut self.errors), std::mem::take(&mut self.statement))
    }

    /// Gives the errors since `start_catching`, and forgets them.
    pub fn stop_catching(&mut self, Earlier(errors, statement): Earlier) -> Vec<Diagnostic> {
        self.statement = statement;
        std::mem::replace(&mut self.errors, errors)
    }

    /// The errors in the order of the source, and the conflicts that stand where one of them does.
    pub fn finish(self) -> (Vec<Diagnostic>, Vec<Conflict>) {
        let mut errors: Vec<Diagnostic> = self.exhaustion.map_or(self.errors, |error| vec![error]);
        errors.sort_by_key(|error| (error.span.first, error.code));
        errors.dedup_by(|a, b| a.span == b.span && a.code == b.code);
        let mut conflicts: Vec<Conflict> = self.conflicts;
        conflicts.retain(|conflict| errors.iter().any(|error| error.span == conflict.span));
        (errors, conflicts)
    }
}
