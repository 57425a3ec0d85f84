//! Recursive descent over laid-out tokens. This file has the parser's state and its steps over single tokens.

mod blocks;
mod classes;
mod closures;
mod control;
mod definitions;
mod enums;
mod expressions;
mod habits;
mod interpolation;
mod jumps;
mod loops;
mod matches;
mod modifiers;
mod nesting;
mod operators;
mod patterns;
mod placeholders;
mod recovery;
mod regions;
mod scope;
mod statements;
mod types;

use super::SourceMap;
use super::ast::{Expr, ExprKind, Name, Param, Program};
use super::token::{Indent, Kind, Token};
use crate::diagnostic::Diagnostic;
use crate::span::Span;
use nesting::Nesting;
use regions::Region;
use scope::Scope;
use std::collections::HashSet;

/// An error that has been reported already.
struct Failed;

type Parse<T> = Result<T, Failed>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    User,
    /// With default values for parameters, and dotted names for `def`s. Its tokens are numbered from this on.
    Library(u32),
}

struct Parser<'a> {
    /// The last is `Kind::End`, which `position` never passes.
    tokens: &'a [Token],
    position: usize,
    region: Region,
    nesting: Nesting,
    /// The indentation of the latest statement that started a line.
    latest_indent: Option<Indent>,
    tabs_are_ambiguous: bool,
    /// Keywords of Rust or Scala that this block declares as names.
    adopted_words: HashSet<&'a str>,
    scope: Scope,
    /// One for each `_` that no expression has bound yet.
    placeholders: Vec<Param>,
    /// The span of the string that the tokens come from, if they do.
    literal_span: Option<Span>,
    dialect: Dialect,
    source: &'a mut SourceMap,
    errors: Vec<Diagnostic>,
}

/// A block is read again when a `def` turns out to be named like a keyword above it. That can uncover another.
const MOST_PASSES: usize = 4;

pub fn parse(tokens: &[Token], source: &mut SourceMap, dialect: Dialect) -> (Program, Vec<Diagnostic>) {
    let (mut scope, mut passes) = (Scope::default(), 0);
    loop {
        let mut parser = Parser::new(tokens, source, dialect, scope);
        let program = parser.program();
        passes += 1;
        if !parser.scope.take_news() || passes == MOST_PASSES {
            parser.errors.sort_by_key(|error| error.span.first);
            return (program, parser.errors);
        }
        scope = parser.scope;
    }
}

impl<'a> Parser<'a> {
    fn new(tokens: &'a [Token], source: &'a mut SourceMap, dialect: Dialect, scope: Scope) -> Parser<'a> {
        Parser {
            tokens,
            position: 0,
            region: Region::TOP,
            nesting: Nesting::default(),
            latest_indent: None,
            tabs_are_ambiguous: false,
            adopted_words: habits::adopted_words(tokens),
            scope,
            placeholders: Vec::new(),
            literal_span: None,
            dialect,
            source,
            errors: Vec::new(),
        }
    }

    fn token_at(&self, index: usize) -> &'a Token {
        &self.tokens[index.min(self.tokens.len() - 1)]
    }

    fn token(&self) -> &'a Token {
        &self.tokens[self.position]
    }

    fn previous(&self) -> &'a Token {
        &self.tokens[self.position.saturating_sub(1)]
    }

    /// The token after this one, or after its closing bracket.
    fn peek(&self) -> &'a Token {
        self.token_at(self.token().tree_end + 1)
    }

    /// Steps over this token, or its whole pair of brackets. It never leaves the enclosing pair.
    fn advance(&mut self) {
        if !self.token().ends_group() {
            self.position = self.token().tree_end + 1;
        }
    }

    fn is(&self, text: &str) -> bool {
        self.token().is(text)
    }

    /// Whether `text` is next and belongs to what is being parsed, not to a later statement.
    fn continues_with(&self, text: &str) -> bool {
        self.is(text) && self.continues()
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.continues_with(text);
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, text: &str) -> Parse<()> {
        if self.eat(text) { Ok(()) } else { self.expected(&format!("`{text}`")) }
    }

    /// Takes a soft keyword, which is one only before a word on the same line.
    fn eat_soft(&mut self, keyword: &str) -> bool {
        let next = self.peek();
        let found = self.is(keyword) && !next.starts_line && matches!(next.kind, Kind::Name | Kind::Keyword);
        if found {
            self.advance();
        }
        found
    }

    fn span_of(&self, first: usize, last: usize) -> Span {
        let start: u32 = if let Dialect::Library(start) = self.dialect { start } else { 0 };
        self.literal_span.unwrap_or(Span {
            first: start + first as u32,
            last: start + last.max(first) as u32,
            line: self.token_at(first).start.line as u32,
        })
    }

    /// From the token at `start` to the latest one taken.
    fn span_from(&self, start: usize) -> Span {
        self.span_of(start, self.position.saturating_sub(1))
    }

    fn here(&self) -> Span {
        self.span_of(self.position, self.position)
    }

    fn expr_from(&self, start: usize, kind: ExprKind) -> Expr {
        Expr { kind, span: self.span_from(start) }
    }

    fn name_at(&self, index: usize) -> Name {
        let text = &self.token_at(index).text;
        let text = text.strip_prefix("r#").map_or_else(|| text.clone(), Into::into);
        Name { text, span: self.span_of(index, index) }
    }

    fn name(&mut self) -> Parse<Name> {
        let token = self.token();
        if token.kind == Kind::Keyword && !token.starts_line && !token.is("_") {
            let help = format!("choose another name, or write `r#{}`", token.text);
            self.advance();
            let span = self.span_from(self.position - 1);
            return self.fail(span, format!("`{}` is a keyword, so it cannot be a name", token.text), &help);
        }
        if token.kind != Kind::Name || self.is_outdented() {
            return self.expected("a name");
        }
        self.advance();
        Ok(self.name_at(self.position - 1))
    }

    /// A name at the place that declares it.
    fn new_name(&mut self) -> Parse<Name> {
        if self.is("this") {
            return self.fail(self.here(), "`this` cannot be declared", "choose another name");
        }
        if self.previous().is("def") && operators::is_infix(self.token()) {
            return self.fail(
                self.here(),
                "a method cannot be named by an operator",
                "name it with a word, such as `times`, and call it as `a.times(b)`",
            );
        }
        self.refuse_mut()?;
        self.adopt(self.token());
        self.name()
    }

    /// A new name, or `None` for `_`.
    fn binder(&mut self) -> Parse<Option<Name>> {
        if self.is("_") {
            self.advance();
            return Ok(None);
        }
        self.new_name().map(Some)
    }
}
