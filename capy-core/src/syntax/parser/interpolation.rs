//! `s "a $b"` and `f "$x%.3f"`.

use super::{Failed, Parse, Parser};
use crate::span::Span;
use crate::syntax::ast::{Expr, ExprKind, Name, Piece};
use crate::syntax::literal;
use crate::syntax::template::{self, Part};
use crate::syntax::token::Token;
use std::mem;

impl Parser<'_> {
    pub(super) fn at_interpolation(&self) -> bool {
        (self.is("s") || self.is("f")) && literal::is_string(self.peek()) && !self.peek().starts_line
    }

    pub(super) fn interpolation(&mut self) -> Parse<ExprKind> {
        let has_formats = self.is("f");
        self.advance();
        let (span, place) = (self.here(), self.token().spans.0);
        let ExprKind::String(text) = self.literal()? else { return self.expected("a string") };
        let parts = template::split(&text, has_formats, place)
            .or_else(|(message, help)| self.fail(span, message, help))?;
        let piece = |part| {
            Ok(match part {
                Part::Text(text) => Piece::Text(text),
                Part::Name(text, format) => {
                    Piece::Value(Expr { kind: ExprKind::Name(Name { text, span }), span }, format)
                }
                Part::Code(tokens, format) => Piece::Value(self.embedded(&tokens, span)?, format),
            })
        };
        parts.into_iter().map(piece).collect::<Parse<_>>().map(ExprKind::Interpolate)
    }

    /// Parses a `{..}` from the string at `span`, as if it stood there.
    fn embedded(&mut self, tokens: &[Token], span: Span) -> Parse<Expr> {
        let mut inner = Parser::new(tokens, self.source, self.dialect, mem::take(&mut self.scope));
        inner.literal_span = Some(span);
        inner.nesting = mem::take(&mut self.nesting);
        inner.adopted_words.extend(&self.adopted_words);
        let code = inner.braces();
        (self.scope, self.nesting) = (inner.scope, inner.nesting);
        let Some(error) = inner.errors.into_iter().next() else { return code };
        self.record(error.note("this is about the code in a `${..}` of the string"));
        Err(Failed)
    }
}
