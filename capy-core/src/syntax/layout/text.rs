//! The source text around the tokens. It gives layout and nothing else: every token comes from the compiler.

use super::doctests;
use crate::syntax::token::{FRAGMENT, Indent, Kind, Position, Token, is_blank, is_direction_mark};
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

    /// Where a file does not show its tokens, they may be those of a doctest in it.
    pub fn look_for_doctests(&mut self, tokens: &[Token]) {
        for file in 0..self.files.len() {
            let tokens: Vec<&Token> = tokens.iter().filter(|token| token.start.file == file).collect();
            if !tokens.iter().all(|token| self.shows(token)) {
                let written: Vec<&str> = self.files[file].1.iter().map(|line| &*line.text).collect();
                if let Some(doctest) = doctests::text_around(&tokens, &written) {
                    self.files[file].1 = lines(&doctest.join("\n"));
                }
            }
        }
    }

    /// The index of the file that `span` is in, which is read when it is first met.
    pub fn file_of(&mut self, span: Span) -> usize {
        let name = span.file();
        self.files.iter().position(|file| file.0 == name).unwrap_or_else(|| {
            // The compiler gives no text from a library's file that has changed since it was built.
            let read = || span.source_text().and_then(|_| fs::read_to_string(span.local_file()?).ok());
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
            // The compiler normalises a name, so it may start with another character than its text does.
            Some(found) if token.kind == Kind::Name && !(found.is_ascii() && token.text.is_ascii()) => {
                is_in_name(found)
            }
            found => found.is_some_and(|found| token.text.starts_with(found)),
        }
    }

    /// The end of the `$name` that starts at `dollar`.
    pub fn macro_name_end(&self, dollar: Position) -> Position {
        let mut at = dollar.right(1);
        while self.char_at(at).is_some_and(is_in_name) {
            at = at.right(1);
        }
        at
    }

    fn line(&self, at: Position) -> Option<&(Vec<char>, Indent)> {
        let line = self.files.get(at.file)?.1.get(at.line.checked_sub(1)?)?;
        Some(line.decoded.get_or_init(|| (line.text.chars().collect(), Indent::of_line(&line.text))))
    }

    pub fn char_at(&self, at: Position) -> Option<char> {
        self.line(at)?.0.get(at.column).copied()
    }

    pub fn indent(&self, at: Position) -> Indent {
        self.line(at).map(|line| line.1).unwrap_or_default()
    }

    /// Whether only white space, comments and the `$(` of repetitions stand before `at` on its line.
    pub fn opens_line(&self, at: Position) -> bool {
        let mut before = self.line(at).and_then(|line| line.0.get(..at.column)).unwrap_or_default();
        let mut open_comments = 0_usize;
        loop {
            before = match before {
                [] => return true,
                [rest @ .., '*', '/'] => {
                    open_comments += 1;
                    rest
                }
                [rest @ .., '/', '*'] if open_comments > 0 => {
                    open_comments -= 1;
                    rest
                }
                [rest @ .., '$', '('] => rest,
                [rest @ .., last] if open_comments > 0 || is_blank(*last) => rest,
                _ => return false,
            };
        }
    }

    /// The places from `at` backwards.
    pub fn places_before(&self, at: Position) -> impl Iterator<Item = Position> {
        (1..=at.line).rev().flat_map(move |line| {
            let start = Position { line, column: 0, ..at };
            let length =
                if line == at.line { at.column } else { self.line(start).map_or(0, |line| line.0.len()) };
            (0..length).rev().map(move |column| start.right(column))
        })
    }

    pub fn is_space_at(&self, at: Position) -> bool {
        let rest = self.line(at).and_then(|line| line.0.get(at.column..)).unwrap_or_default();
        rest.iter().find(|next| !is_direction_mark(**next)).is_none_or(|next| next.is_whitespace())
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
                [next, ..] if open_comments > 0 || is_blank(*next) => at.right(1),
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

/// Outside comments and literals, a name is the only place for what is neither ASCII nor blank.
fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_' || !(character.is_ascii() || is_blank(character))
}
