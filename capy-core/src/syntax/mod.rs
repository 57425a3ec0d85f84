//! From tokens to a syntax tree: `lexer` flattens Rust's token trees, `layout` marks where lines start,
//! and `parser` builds the tree.

pub mod ast;
mod layout;
mod lexer;
mod library;
mod literal;
mod parser;
mod scanner;
mod source_map;
mod template;
mod token;

pub(crate) use library::parse_library;
pub use source_map::SourceMap;

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::span::Span;
use layout::{Doubt, Layout};
use parser::Dialect;
use proc_macro2::{LexError, TokenStream};
use token::Token;

/// A tree with an `Invalid` node for each part that has an error.
#[derive(Debug)]
pub struct Parsed {
    pub program: ast::Program,
    /// In the order of the source.
    pub errors: Vec<Diagnostic>,
    pub source: SourceMap,
}

/// Parses the inside of a block. Call it within [`limits::with_deep_stack`].
pub fn parse(tokens: TokenStream) -> Parsed {
    parse_tokens(tokens, None)
}

/// Parses the text of a block. Call it within [`limits::with_deep_stack`].
pub fn parse_str(source: &str) -> Parsed {
    // The compiler does the same to a file before it lexes it.
    let source = source.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    match source.parse() {
        Ok(tokens) => parse_tokens(tokens, Some(&source)),
        Err(error) => unlexable(&error, &source),
    }
}

fn parse_tokens(stream: TokenStream, text: Option<&str>) -> Parsed {
    let mut tokens = match lexer::lex(stream) {
        Ok(tokens) => tokens,
        Err(place) => {
            let message = format!("this block has more than {} tokens", limits::TOKENS);
            return rejected(place, Code::Limit, message, "split it into several blocks");
        }
    };
    let layout = layout::mark_lines(&mut tokens, text);
    if let Layout::InDoubt(doubt) = layout {
        return in_doubt(&doubt, tokens);
    }
    parse_laid_out(tokens, matches!(layout, Layout::Known))
}

/// The errors of one reading among several may be false, so only the doubt is reported.
fn in_doubt(doubt: &Doubt, tokens: Vec<Token>) -> Parsed {
    let token = &tokens[doubt.token];
    let (place, line) = (token.spans, token.start.line as u32);
    let mut error = doubt.error(&token.describe(), Span { first: 0, last: 0, line });
    let mut parsed = parse_laid_out(tokens, true);
    error.span.first = parsed.source.add_place(place);
    error.span.last = error.span.first;
    parsed.errors = vec![error];
    parsed
}

fn parse_laid_out(tokens: Vec<Token>, has_positions: bool) -> Parsed {
    parse_linked(&lexer::link_brackets(tokens), has_positions, Dialect::User)
}

fn parse_linked(tokens: &[Token], has_positions: bool, dialect: Dialect) -> Parsed {
    let (spans, words) = tokens.iter().map(|token| (token.spans, token.text.clone())).unzip();
    let mut source = SourceMap::new(spans, words, has_positions);
    let (program, errors) = parser::parse(tokens, &mut source, dialect);
    Parsed { program, errors, source }
}

fn unlexable(error: &LexError, source: &str) -> Parsed {
    let start = error.span().start();
    let line = source.lines().nth(start.line.saturating_sub(1)).unwrap_or_default();
    let mut rest = line.chars().skip(start.column);
    let (message, help) = match (rest.next().unwrap_or(' '), rest.next()) {
        (open @ ('(' | '[' | '{'), _) => {
            (format!("this `{open}` is never closed"), "add its closing bracket")
        }
        (close @ (')' | ']' | '}'), _) => {
            (format!("this `{close}` has no opening bracket to match"), "check the brackets before it")
        }
        ('/', Some('*')) => ("this comment is never closed".to_owned(), "end it with `*/`"),
        ('"', _) | ('r', Some('"' | '#')) => (
            "this string is never closed, or has an unknown escape".to_owned(),
            "strings are written as in Rust",
        ),
        ('\'', _) => ("single quotes hold just one character".to_owned(), "for a string, use double quotes"),
        ('`', _) => {
            ("a name cannot stand in backquotes".to_owned(), "write a keyword as a name with `r#`: `r#type`")
        }
        (other, _) => (format!("no token can be read at this `{other}`"), "a block is made of Rust's tokens"),
    };
    rejected(error.span(), Code::Syntax, message, help)
}

/// A block of which nothing could be read.
fn rejected(place: proc_macro2::Span, code: Code, message: String, help: &str) -> Parsed {
    let span = Span { first: 0, last: 0, line: place.start().line as u32 };
    let invalid = ast::Statement { kind: ast::StatementKind::Invalid(Vec::new()), span };
    Parsed {
        program: ast::Program { options: Vec::new(), statements: vec![invalid] },
        errors: vec![Diagnostic::new(code, span, message).help(help)],
        source: SourceMap::new(vec![(place, place)], vec!["".into()], true),
    }
}
