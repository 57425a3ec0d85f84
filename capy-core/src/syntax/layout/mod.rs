//! Marks each token with its line's indentation, and whether it is the first there.
//!
//! Columns alone cannot tell a tab from a space, a leading comment from indentation, or where a `$name` of
//! `macro_rules!` stood. So the source text decides if it can be had, and columns decide otherwise.

mod positions;
mod splices;
mod text;

use super::token::{FRAGMENT, Indent, Kind, Position, Token};
use text::Text;

/// Returns whether the tokens have usable positions. If not, they are all left on one line.
pub fn mark_lines(tokens: &mut [Token], source: Option<&str>) -> bool {
    let mut text = Text::new(source);
    positions::locate(tokens, &mut text);
    let Some((_end, tokens)) = tokens.split_last_mut() else { return true };
    if tokens.len() > 1 && tokens.iter().all(|token| token.start == tokens[0].start) {
        return false;
    }
    if tokens.iter().all(|token| text.shows(token)) {
        let usable = splices::mark_by_text(tokens, &text);
        tokens.iter_mut().for_each(|token| token.starts_line &= usable);
        return usable;
    }
    let mut written = outside_fragments(tokens);
    let in_order =
        |pair: &[&mut Token]| pair[0].start.file == pair[1].start.file && pair[0].start < pair[1].start;
    let usable = written.windows(2).all(in_order);
    if usable {
        mark_by_columns(&mut written);
    }
    usable
}

/// A fragment's opening bracket has the place of its `$name`, and its tokens have places elsewhere.
fn outside_fragments(tokens: &mut [Token]) -> Vec<&mut Token> {
    let mut depth = 0;
    let outside = |token: &&mut Token| {
        let was_outside = depth == 0;
        if token.is(FRAGMENT) {
            depth += if token.kind == Kind::Open { 1 } else { -1 };
        }
        was_outside
    };
    tokens.iter_mut().filter(outside).collect()
}

fn mark_by_columns(tokens: &mut [&mut Token]) {
    let Some(first) = tokens.first().map(|token| token.start) else { return };
    // If anything stands further left, the first token shares its line with the macro's name.
    let is_leftmost = tokens.iter().all(|token| token.start.column >= first.column);
    let mut width = if is_leftmost { first.column } else { 0 };
    let mut previous_end = Position { line: if is_leftmost { 0 } else { first.line }, ..first };
    for index in 1..tokens.len() {
        tokens[index - 1].space_follows = tokens[index - 1].end != tokens[index].start;
    }
    for token in tokens {
        token.starts_line = token.start.line > previous_end.line;
        if token.starts_line {
            width = token.start.column;
        }
        token.indent = Indent { width, tabs: 0 };
        previous_end = token.end;
    }
}
