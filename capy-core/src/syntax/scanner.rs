//! Makes laid-out tokens straight from text: the library's, and the code inside an interpolated string.
//!
//! The compiler would give such text no positions, and would report a fault in it as its own error.

use super::lexer;
use super::token::{Indent, Kind, Position, Token};
use proc_macro2::{Span, TokenStream};
use std::rc::Rc;

/// What is wrong with the text.
pub type Fault = String;

/// All the tokens of `text`. Each has `span`, and the last is `Kind::End`.
pub fn scan(text: &str, span: Span) -> Result<Vec<Token>, Fault> {
    Scanner::new(text, span).run(false).map(|(tokens, _)| tokens)
}

/// The tokens of the pair of brackets that `text` starts with, and the text after it.
pub fn scan_brackets(text: &str, span: Span) -> Result<(Vec<Token>, &str), Fault> {
    Scanner::new(text, span).run(true)
}

/// The name that `text` starts with, in the compiler's normal form, and the text after it.
pub fn split_name(text: &str) -> Option<(Rc<str>, &str)> {
    text.chars().next().filter(|&first| first == '_' || unicode_ident::is_xid_start(first))?;
    let (name, rest) = text.split_at(name_length(text));
    let normal = || name.parse::<TokenStream>().ok().map(|name| name.to_string().into());
    Some((if name.is_ascii() { name.into() } else { normal()? }, rest))
}

fn name_length(text: &str) -> usize {
    text.find(|next| !unicode_ident::is_xid_continue(next)).unwrap_or(text.len())
}

struct Scanner<'a> {
    rest: &'a str,
    at: Position,
    indent: Indent,
    span: Span,
    tokens: Vec<Token>,
    /// The closing brackets that are due.
    closers: Vec<char>,
}

impl<'a> Scanner<'a> {
    fn new(text: &'a str, span: Span) -> Scanner<'a> {
        let at = Position { file: 0, line: 1, column: 0 };
        Scanner {
            rest: text,
            at,
            indent: Indent::of_line(text),
            span,
            tokens: Vec::new(),
            closers: Vec::new(),
        }
    }

    fn run(mut self, one_tree: bool) -> Result<(Vec<Token>, &'a str), Fault> {
        while !(one_tree && !self.tokens.is_empty() && self.closers.is_empty()) {
            self.skip_blank()?;
            let Some(first) = self.rest.chars().next() else { break };
            let (kind, text, length) = self.next_token(first)?;
            self.push(kind, text, length);
        }
        if let Some(closer) = self.closers.last() {
            return Err(format!("a `{closer}` is missing"));
        }
        self.push(Kind::End, "".into(), 0);
        Ok((lexer::link_brackets(self.tokens), self.rest))
    }

    fn push(&mut self, kind: Kind, text: Rc<str>, length: usize) {
        let mut token = Token::new(kind, text, (self.span, self.span));
        let is_first_on_line = self.tokens.last().is_none_or(|before| before.end.line < self.at.line);
        (token.start, token.indent, token.starts_line) =
            (self.at, self.indent, is_first_on_line && kind != Kind::End);
        self.take(length);
        token.end = self.at;
        token.space_follows = self.rest.chars().next().is_none_or(char::is_whitespace);
        self.tokens.push(token);
    }

    fn take(&mut self, length: usize) {
        let (mut taken, rest) = self.rest.split_at(length);
        if let Some(last_break) = taken.rfind('\n') {
            self.at = Position { line: self.at.line + taken.matches('\n').count(), column: 0, ..self.at };
            self.indent = Indent::of_line(&self.rest[last_break + 1..]);
            taken = &taken[last_break + 1..];
        }
        self.at.column += taken.len();
        self.rest = rest;
    }

    fn skip_blank(&mut self) -> Result<(), Fault> {
        loop {
            self.take(self.rest.len() - self.rest.trim_start().len());
            if self.rest.starts_with("//") {
                self.take(self.rest.find('\n').unwrap_or(self.rest.len()));
            } else if self.rest.starts_with("/*") {
                self.take(comment_length(self.rest).ok_or("a comment is never closed")?);
            } else {
                return Ok(());
            }
        }
    }

    /// The kind and text of the token that starts with `first`, and its length in bytes.
    fn next_token(&mut self, first: char) -> Result<(Kind, Rc<str>, usize), Fault> {
        let rest = self.rest;
        let is_raw_string = first == 'r' && rest[1..].trim_start_matches('#').starts_with('"');
        let (kind, length) = match first {
            '(' | '[' | '{' => {
                self.closers.push(if first == '(' {
                    ')'
                } else if first == '[' {
                    ']'
                } else {
                    '}'
                });
                (Kind::Open, 1)
            }
            ')' | ']' | '}' => match self.closers.pop() {
                Some(due) if due == first => (Kind::Close, 1),
                Some(due) => return Err(format!("a `{due}` is missing")),
                None => return Err(format!("a `{first}` closes nothing")),
            },
            '"' | '\'' => (
                Kind::Literal,
                quoted_length(rest, first).ok_or_else(|| format!("a `{first}` is never closed"))?,
            ),
            _ if is_raw_string => (Kind::Literal, raw_length(rest).ok_or("a raw string is never closed")?),
            '0'..='9' => (Kind::Literal, number_length(rest)),
            _ if first.is_ascii_punctuation() && !matches!(first, '_' | '\\' | '`') => {
                let is_operator = |&length: &usize| rest.get(..length).is_some_and(lexer::is_operator);
                (Kind::Symbol, (2..).take_while(is_operator).last().unwrap_or(1))
            }
            _ => {
                let prefix = if rest.starts_with("r#") { "r#" } else { "" };
                let (name, after) = split_name(&rest[prefix.len()..])
                    .ok_or_else(|| format!("no token can be read at `{first}`"))?;
                let name = if prefix.is_empty() { name } else { format!("{prefix}{name}").into() };
                return Ok((lexer::kind_of_word(&name), name, rest.len() - after.len()));
            }
        };
        Ok((kind, rest[..length].into(), length))
    }
}

fn comment_length(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        (at, depth) = match text.as_bytes().get(at..at + 2)? {
            b"/*" => (at + 2, depth + 1),
            b"*/" => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}

fn quoted_length(text: &str, quote: char) -> Option<usize> {
    let mut characters = text.char_indices().skip(1);
    loop {
        match characters.next()? {
            (_, '\\') => _ = characters.next(),
            (at, found) if found == quote => return Some(at + 1),
            _ => {}
        }
    }
}

fn raw_length(text: &str) -> Option<usize> {
    let opening = text.find('"')? + 1;
    let closing = format!("\"{}", &text[1..opening - 1]);
    Some(opening + text[opening..].find(&closing)? + closing.len())
}

fn number_length(text: &str) -> usize {
    let digit_follows = |at: usize, signs: &[char]| {
        text[at..]
            .strip_prefix(signs)
            .is_some_and(|rest| rest.starts_with(|next: char| next.is_ascii_digit()))
    };
    let mut length = name_length(text);
    if digit_follows(length, &['.']) {
        length += 1 + name_length(&text[length + 1..]);
    }
    if text[..length].ends_with(['e', 'E']) && !text.starts_with("0x") && digit_follows(length, &['+', '-']) {
        length += 1 + name_length(&text[length + 1..]);
    }
    length
}
