//! The source text around the tokens. It gives layout and nothing else: every token comes from the compiler.

use crate::syntax::token::{FRAGMENT, Indent, Position, Token};
use proc_macro2::Span;
use std::cell::OnceCell;
use std::fs;

pub struct Text<'a> {
    /// The text of a block that is in no file.
    source: Option<&'a str>,
    /// Each file's name and lines. One that cannot be read has none.
    files: Vec<(String, Vec<Line>)>,
}

struct Line {
    text: String,
    /// Most lines of a file are outside the block, so this waits until it is needed.
    decoded: OnceCell<(Vec<char>, Indent)>,
}

impl<'a> Text<'a> {
    pub fn new(source: Option<&'a str>) -> Text<'a> {
        Text { source, files: Vec::new() }
    }

    /// The index of the file that `span` is in, which is read when it is first met.
    pub fn file_of(&mut self, span: Span) -> usize {
        let name = span.file();
        self.files.iter().position(|file| file.0 == name).unwrap_or_else(|| {
            let read = || fs::read_to_string(span.local_file()?).ok();
            let lines = self.source.map_or_else(|| lines(&read().unwrap_or_default()), lines);
            self.files.push((name, lines));
            self.files.len() - 1
        })
    }

    /// Where `word` ends, if it stands at `start`.
    pub fn end_of(&self, word: &str, start: Position) -> Option<Position> {
        let (line, mut column) = (&*self.line(start)?.0, start.column);
        for expected in word.chars() {
            if column >= line.len() || line[column] != expected {
                return None;
            }
            column += 1;
        }
        Some(Position { column, ..start })
    }

    /// Whether the token is where it says. It is not if a macro made it up, or an editor has not saved it.
    pub fn shows(&self, token: &Token) -> bool {
        match self.char_at(token.start) {
            _ if token.is(FRAGMENT) => true,
            // Both tokens of a lifetime start at its quote.
            Some('\'') => true,
            // A `$t:tt` may have the place of its name in the macro's definition.
            Some('$') => token.is("$") || self.macro_name_end(token.start) == token.end,
            found => found.is_some_and(|found| token.text.starts_with(found)),
        }
    }

    /// The end of the `$name` that starts at `dollar`.
    pub fn macro_name_end(&self, dollar: Position) -> Position {
        let mut at = dollar.right(1);
        while self.char_at(at).is_some_and(|next| next.is_alphanumeric() || next == '_') {
            at = at.right(1);
        }
        at
    }

    fn line(&self, at: Position) -> Option<&(Vec<char>, Indent)> {
        let line = self.files.get(at.file)?.1.get(at.line.checked_sub(1)?)?;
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
