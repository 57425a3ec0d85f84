//! The source text around an error: from its file if that can be read, and else from the tokens.

use super::text::clip;
use crate::span::Span;
use crate::syntax::SourceMap;
use proc_macro2::LineColumn;
use std::collections::HashMap;
use std::ops::Range;
use std::path::PathBuf;

/// A longer span is marked on its first line only.
const LINES: usize = 6;
/// A longer line is shown by the tokens near the error.
const LINE_BYTES: usize = 400;
const TOKENS_MARKED: u32 = 24;
const TOKENS_AROUND: u32 = 12;

pub struct Excerpt {
    pub text: String,
    /// The number of its first line.
    pub line: usize,
    /// The error's bytes in `text`.
    pub marked: Range<usize>,
}

pub struct Excerpts<'a> {
    map: &'a SourceMap,
    /// The text of a block that is in no file.
    source: Option<&'a str>,
    files: HashMap<Option<PathBuf>, Vec<String>>,
}

fn offset(line: &str, column: usize) -> usize {
    line.char_indices().nth(column).map_or(line.len(), |(at, _)| at)
}

impl<'a> Excerpts<'a> {
    pub fn new(map: &'a SourceMap, source: Option<&'a str>) -> Excerpts<'a> {
        Excerpts { map, source, files: HashMap::new() }
    }

    pub fn around(&mut self, span: Span) -> Excerpt {
        self.quote(span).unwrap_or_else(|| self.lay_out(span))
    }

    fn lines_of(&mut self, token: proc_macro2::Span) -> &[String] {
        self.files.entry(token.local_file()).or_insert_with_key(|path| {
            let read = || std::fs::read_to_string(path.as_ref()?).ok();
            let text: String = self.source.map(str::to_owned).or_else(read).unwrap_or_default();
            text.trim_start_matches('\u{feff}').lines().map(str::to_owned).collect()
        })
    }

    /// `None` unless the file shows the token: a macro may have made it up, and a doctest counts its own lines.
    fn quote(&mut self, span: Span) -> Option<Excerpt> {
        let map: &SourceMap = self.map;
        let (first, last) = (map.first(span), map.last(span));
        let (start, end): (LineColumn, LineColumn) = (first.start(), last.end());
        let is_whole: bool = first.file() == last.file() && start <= end && end.line < start.line + LINES;
        let last_line: usize = if is_whole { end.line } else { start.line };
        let lines: &[String] = self.lines_of(first).get(start.line.checked_sub(1)?..last_line)?;
        if lines.iter().any(|line| line.len() > LINE_BYTES) {
            return None;
        }
        let (text, bottom): (String, &String) = (lines.join("\n"), lines.last()?);
        let from: usize = offset(&lines[0], start.column);
        let to: usize = text.len() - if is_whole { bottom.len() - offset(bottom, end.column) } else { 0 };
        // An attribute is one token, whose word leaves out what is in its brackets.
        let word: &str = map.word(span.first)?.trim_end_matches("[]");
        text[from..].trim_start_matches("r#").starts_with(word).then_some(Excerpt {
            text,
            line: start.line,
            marked: from..to,
        })
    }

    /// The error's first tokens and their neighbours, on one line.
    fn lay_out(&self, span: Span) -> Excerpt {
        let token = |at: u32| Span { first: at, last: at, ..span };
        let line: usize = self.map.first(span).start().line;
        let last: u32 = span.last.clamp(span.first, span.first + TOKENS_MARKED);
        let mut excerpt: Excerpt = Excerpt { text: String::new(), line: line.max(1), marked: 0..0 };
        let mut previous_end: Option<LineColumn> = None;
        for at in span.first.saturating_sub(TOKENS_AROUND)..=last + TOKENS_AROUND {
            let Some(word) = self.map.word(at) else { break };
            let start: LineColumn = self.map.first(token(at)).start();
            if start.line != line || (word.is_empty() && at != span.first) {
                continue;
            }
            if previous_end.is_some_and(|end| end != start || !self.map.has_positions()) {
                excerpt.text.push(' ');
            }
            if at == span.first {
                excerpt.marked.start = excerpt.text.len();
            }
            excerpt.text += &clip(word, 60).replace(['\r', '\n'], " ");
            if at <= last {
                excerpt.marked.end = excerpt.text.len();
            }
            previous_end = Some(self.map.last(token(at)).end());
        }
        excerpt
    }
}
