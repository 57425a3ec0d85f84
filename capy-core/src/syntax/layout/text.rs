//! The source text around the tokens. It is only ever asked about white space, comments and `$name`s.

use crate::syntax::token::{FRAGMENT, Indent, Position, Token};
use proc_macro2::Span;
use std::cell::OnceCell;
use std::fs;

pub struct Text {
    /// A file that cannot be read has no lines.
    files: Vec<Vec<Line>>,
}

struct Line {
    text: String,
    /// Most lines of a file are outside the block, so this waits until it is needed.
    decoded: OnceCell<(Vec<char>, Indent)>,
}

impl Text {
    /// Takes `source` if there is one, and else the files that the compiler is reading.
    pub fn load(files: &[(String, Span)], source: Option<&str>) -> Text {
        let read = |span: Span| fs::read_to_string(span.local_file()?).ok();
        let load = |(_, span): &(String, Span)| match source {
            Some(source) => lines(source),
            None => lines(&read(*span).unwrap_or_default()),
        };
        Text { files: files.iter().map(load).collect() }
    }

    /// Whether the token is where it says. It is not if a macro made it up, or an editor has not saved it.
    pub fn shows(&self, token: &Token) -> bool {
        // Both tokens of a lifetime start at its quote.
        let is_at_start = |found: char| token.text.starts_with(found) || found == '\'';
        token.is(FRAGMENT) || self.char_at(token.start).is_some_and(is_at_start)
    }

    fn line(&self, at: Position) -> Option<&(Vec<char>, Indent)> {
        let line = self.files.get(at.file)?.get(at.line.checked_sub(1)?)?;
        Some(line.decoded.get_or_init(|| (line.text.chars().collect(), indent_of(&line.text))))
    }

    pub fn char_at(&self, at: Position) -> Option<char> {
        self.line(at)?.0.get(at.column).copied()
    }

    pub fn indent(&self, at: Position) -> Indent {
        self.line(at).map(|line| line.1).unwrap_or_default()
    }

    /// Whether only white space and the `$(` of repetitions stand before `at` on its line.
    pub fn opens_line(&self, at: Position) -> bool {
        let mut before = self.line(at).and_then(|line| line.0.get(..at.column)).unwrap_or_default();
        loop {
            before = match before {
                [] => return true,
                [rest @ .., '$', '('] | [rest @ .., ' ' | '\t'] => rest,
                _ => return false,
            };
        }
    }

    /// The first place from `at` on that is neither white space nor in a comment.
    pub fn skip_blank(&self, mut at: Position) -> Position {
        let mut open_comments = 0_usize;
        while let Some((line, _)) = self.line(at) {
            let next_line = Position { line: at.line + 1, column: 0, ..at };
            at = match line.get(at.column..).unwrap_or_default() {
                [] => next_line,
                ['/', '/', ..] if open_comments == 0 => next_line,
                ['/', '*', ..] => {
                    open_comments += 1;
                    at.right(2)
                }
                ['*', '/', ..] if open_comments > 0 => {
                    open_comments -= 1;
                    at.right(2)
                }
                [next, ..] if open_comments > 0 || next.is_whitespace() => at.right(1),
                _ => break,
            };
        }
        at
    }
}

fn lines(source: &str) -> Vec<Line> {
    let line = |text: &str| Line { text: text.to_owned(), decoded: OnceCell::new() };
    source.trim_start_matches('\u{feff}').lines().map(line).collect()
}

fn indent_of(line: &str) -> Indent {
    let margin = &line[..line.len() - line.trim_start().len()];
    let tabs = margin.matches('\t').count();
    Indent { width: margin.chars().count() + tabs * (Indent::TAB_WIDTH - 1), tabs }
}
