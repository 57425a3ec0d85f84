//! Reporting an error, and finding the place from which to go on.

use super::regions::Shape;
use super::{Failed, Parse, Parser};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;
use crate::syntax::ast::{Expr, ExprKind, Name};
use crate::syntax::token::Kind;

/// Where skipping stops when the tokens have no lines to go by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Resume {
    AtAnyDefinition,
    /// After a `def`, a `val` or `var` is taken to be part of its body.
    AtItem,
}

impl Parser<'_> {
    pub(super) fn record(&mut self, mut error: Diagnostic) {
        if self.errors.last().is_some_and(|latest| latest.span.first == error.span.first) {
            return;
        }
        if self.errors.is_empty() && !self.source.has_positions() {
            error = error.note(
                "these tokens come from a macro that hides their lines, so only `;` ends a statement and only `{ }` makes a block",
            );
        }
        self.errors.push(error);
    }

    /// Reports a fault after which parsing can simply go on.
    pub(super) fn report(&mut self, span: Span, message: impl Into<String>, help: &str) {
        self.record(Diagnostic::new(Code::Syntax, span, message).help(help));
    }

    pub(super) fn fail<T>(&mut self, span: Span, message: impl Into<String>, help: &str) -> Parse<T> {
        self.report(span, message, help);
        Err(Failed)
    }

    pub(super) fn expected<T>(&mut self, what: &str) -> Parse<T> {
        let token = self.token();
        let is_missing = token.kind == Kind::End
            || (token.starts_line && self.region.shape != Shape::List && self.at_end_of_statement());
        let (span, message) = if is_missing && self.position > 0 {
            (
                self.span_from(self.position - 1),
                format!("expected {what} after {}", self.previous().describe()),
            )
        } else {
            self.refuse_foreign_continuation()?;
            (self.here(), format!("expected {what}, found {}", token.describe()))
        };
        self.record(Diagnostic::new(Code::Syntax, span, message));
        Err(Failed)
    }

    pub(super) fn end_of_statement(&mut self) -> Parse<()> {
        if self.at_end_of_statement() {
            return Ok(());
        }
        if !self.source.has_positions() {
            return self.expected("`;`");
        }
        let refusal = self.expected("`;` or a new line");
        // Only the `;` is missing before a definition, so both statements stand.
        if self.definition_keyword().is_some() { Ok(()) } else { refusal }
    }

    /// The right-hand side that ends a definition. If it is bad, the definition stands with an `Invalid` one.
    pub(super) fn right_hand_side(&mut self, resume: Resume) -> Parse<Expr> {
        let start = self.position;
        let value = self.expect("=").and_then(|()| self.outermost(|parser| parser.body(None)));
        match value.and_then(|value| self.end_of_statement().map(|()| value)) {
            Ok(value) => Ok(value),
            Err(Failed) => self.invalid_rest(start, resume),
        }
    }

    pub(super) fn invalid_rest(&mut self, start: usize, resume: Resume) -> Parse<Expr> {
        self.skip_statement(resume)?;
        Ok(self.expr_from(start, ExprKind::Invalid))
    }

    /// Skips the statement that failed after starting at `start`, and gives the names that it seems to declare.
    pub(super) fn abandon_statement(&mut self, start: usize) -> Parse<Vec<Name>> {
        if self.position == start {
            self.advance();
        }
        self.skip_statement(Resume::AtAnyDefinition)?;
        Ok(self.names_declared_at(start))
    }

    pub(super) fn skip_statement(&mut self, resume: Resume) -> Parse<()> {
        let was_too_deep = self.nesting.is_exceeded();
        if !self.nesting.allows_recovery() {
            return Err(Failed);
        }
        while !self.can_resume(resume) {
            let opens_block = matches!(&*self.token().text, "=" | "=>" | "then" | "else" | "do" | "yield")
                && self.token().indent.width <= self.region.base;
            self.advance();
            // The block's own errors are independent of the one in its header.
            if opens_block
                && !was_too_deep
                && self.indented_region(None).is_some()
                && self.body(None).is_err()
            {
                return self.skip_statement(resume);
            }
        }
        Ok(())
    }

    fn can_resume(&self, resume: Resume) -> bool {
        let token = self.token();
        if !self.source.has_positions() {
            if token.kind == Kind::Attribute {
                return true;
            }
            let keyword = self.definition_keyword();
            let is_local =
                !token.is("private") && keyword.is_some_and(|word| word.is("val") || word.is("var"));
            let is_definition = keyword.is_some() && (resume == Resume::AtAnyDefinition || !is_local);
            return is_definition || self.at_end_of_statement();
        }
        let is_later_part = matches!(&*token.text, "catch" | "finally" | "yield");
        token.ends_group()
            || (token.indent.width <= self.region.base && self.at_end_of_statement() && !is_later_part)
    }

    /// Skips to the comma or bracket that ends an item of a list.
    pub(super) fn skip_item(&mut self) -> Parse<()> {
        let may_go_on = !self.nesting.is_exceeded();
        while !(self.token().ends_group() || may_go_on && self.is(",")) {
            self.advance();
        }
        if may_go_on { Ok(()) } else { Err(Failed) }
    }

    fn names_declared_at(&self, start: usize) -> Vec<Name> {
        let declares = |index: &usize| {
            let word = &*self.token_at(*index).text;
            matches!(word, "val" | "var" | "def" | "type" | "class" | "trait")
                || matches!(word, "let" | "const" | "static" | "fn" | "struct" | "enum" | "object")
        };
        let Some(keyword) = Some(self.after_modifiers(start)).filter(declares) else { return Vec::new() };
        let is_mut = self.token_at(keyword + 1).is("mut") && self.token_at(keyword + 2).kind == Kind::Name;
        let pattern = keyword + 1 + usize::from(is_mut);
        let is_name = |index: &usize| *index < self.position && self.token_at(*index).kind == Kind::Name;
        let is_val = self.token_at(keyword).is("val");
        let end = if is_val {
            self.end_of_pattern(pattern).max(pattern + 1)
        } else {
            self.token_at(pattern).tree_end + 1
        };
        let is_bound = |index: &usize| !is_val || !matches!(&*self.token_at(index + 1).text, "(" | ".");
        (pattern..end).filter(is_bound).filter(is_name).map(|index| self.name_at(index)).collect()
    }
}
