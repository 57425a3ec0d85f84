//! Finds where each token starts and ends.

use super::text::Text;
use crate::syntax::token::{Position, Token};

/// The compiler counts a token's column anew each time, so a line costs the square of its length.
/// Past this column, tokens are looked up in the text instead.
const FAR_COLUMN: usize = 400;

pub fn locate(tokens: &mut [Token], text: &mut Text) {
    // The closing `Kind::End` is not in the text.
    let written = tokens.len().saturating_sub(1);
    let located = if follow_text(&mut tokens[..written], text) { written } else { 0 };
    let mut previous_end = Position::default();
    for token in &mut tokens[located..] {
        let is_far = previous_end.column > FAR_COLUMN;
        let found =
            is_far.then(|| text.skip_blank(previous_end)).filter(|start| start.line == previous_end.line);
        let found = found.and_then(|start| Some((start, text.end_of(&token.text, start)?)));
        (token.start, token.end) = found.unwrap_or_else(|| ask_compiler(token, text));
        previous_end = token.end;
    }
}

/// Asking is slow, and needless if the tokens are one stretch of the text. Tells whether they are.
fn follow_text(tokens: &mut [Token], text: &mut Text) -> bool {
    let Some(first) = tokens.first() else { return false };
    let (mut start, _) = ask_compiler(first, text);
    for token in tokens.iter_mut() {
        (token.start, token.end) = match text.end_of(&token.text, start) {
            Some(end) => (start, end),
            None => ask_compiler(token, text),
        };
        if token.start != start {
            return false;
        }
        start = text.skip_blank(token.end);
    }
    tokens.last().is_some_and(|last| ask_compiler(last, text) == (last.start, last.end))
}

fn ask_compiler(token: &Token, text: &mut Text) -> (Position, Position) {
    let file = text.file_of(token.spans.0);
    let (start, end) = (token.spans.0.start(), token.spans.1.end());
    (
        Position { file, line: start.line, column: start.column },
        Position { file, line: end.line, column: end.column },
    )
}
