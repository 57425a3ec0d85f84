//! The way back from a tree to the user's tokens.

use crate::span::{RustCode, Span};
use proc_macro2::TokenStream;
use std::rc::Rc;

/// The compiler's spans behind each [`Span`], and the tokens behind each [`RustCode`].
#[derive(Debug)]
pub struct SourceMap {
    /// Where each token starts and ends: an operator such as `:=` is several of the compiler's tokens.
    spans: Vec<(proc_macro2::Span, proc_macro2::Span)>,
    words: Vec<Rc<str>>,
    rust: Vec<TokenStream>,
    has_positions: bool,
}

impl SourceMap {
    pub(super) fn new(
        spans: Vec<(proc_macro2::Span, proc_macro2::Span)>,
        words: Vec<Rc<str>>,
        has_positions: bool,
    ) -> SourceMap {
        SourceMap { spans, words, rust: Vec::new(), has_positions }
    }

    pub(super) fn add_rust(&mut self, tokens: TokenStream) -> RustCode {
        self.rust.push(tokens);
        RustCode(self.rust.len() as u32 - 1)
    }

    /// Gives a position to a token that the parser may not have.
    pub(super) fn add_place(&mut self, spans: (proc_macro2::Span, proc_macro2::Span)) -> u32 {
        self.spans.push(spans);
        self.words.push("".into());
        self.spans.len() as u32 - 1
    }

    /// The first token of `span`, or the macro's call site if this block has no such token.
    pub fn first(&self, span: Span) -> proc_macro2::Span {
        self.spans.get(span.first as usize).map_or_else(proc_macro2::Span::call_site, |spans| spans.0)
    }

    /// The last token of `span`, or the macro's call site if this block has no such token.
    pub fn last(&self, span: Span) -> proc_macro2::Span {
        self.spans.get(span.last as usize).map_or_else(proc_macro2::Span::call_site, |spans| spans.1)
    }

    /// The text of the token at this position.
    pub fn word(&self, position: u32) -> Option<&str> {
        self.words.get(position as usize).map(|word| &**word)
    }

    /// The code at `span` on one line, unless it is long or none of the user's.
    pub fn short_text(&self, span: Span) -> Option<String> {
        let mut text: String = String::new();
        for word in
            self.words.get(span.first as usize..=span.last as usize).filter(|words| words.len() <= 24)?
        {
            let is_tight: bool = text.is_empty()
                || text.ends_with(['(', '[', '.'])
                || matches!(&**word, ")" | "]" | "," | "." | ":" | "^")
                || (matches!(&**word, "(" | "[")
                    && text.ends_with(|last: char| last.is_alphanumeric() || last == ')' || last == ']'));
            text += if is_tight { "" } else { " " };
            text += word;
        }
        Some(text).filter(|text| (1..=48).contains(&text.len()) && !text.contains(['\n', '`']))
    }

    /// The user's Rust. For an `= { .. }` body, the tokens inside the braces.
    pub fn rust(&self, code: RustCode) -> &TokenStream {
        &self.rust[code.0 as usize]
    }

    /// False when the tokens did not tell where lines start, so only `;` and braces gave structure.
    pub fn has_positions(&self) -> bool {
        self.has_positions
    }
}
