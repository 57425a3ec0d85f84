//! Marks each token with its line's indentation, and whether it is the first there.
//!
//! Columns alone cannot tell a tab from a space, a leading comment from indentation, or where a `$name` of
//! `macro_rules!` stood. So the source text decides if it can be followed. Otherwise columns do, and the
//! block is refused if its meaning hangs on what they leave open.

mod columns;
mod doctests;
mod doubts;
mod positions;
mod splices;
mod text;

use super::token::Token;
pub use doubts::Doubt;
use text::Text;

pub enum Layout {
    Known,
    /// All tokens have one position, so they are on one line.
    Absent,
    /// The tokens are marked with just one of several readings.
    InDoubt(Doubt),
}

pub fn mark_lines(tokens: &mut [Token], source: Option<&str>) -> Layout {
    let mut text = Text::new(source);
    positions::locate(tokens, &mut text);
    let Some((_end, tokens)) = tokens.split_last_mut() else { return Layout::Known };
    if tokens.len() > 1 && tokens.iter().all(|token| token.start == tokens[0].start) {
        return Layout::Absent;
    }
    text.look_for_doctests(tokens);
    if tokens.iter().all(|token| text.shows(token)) && splices::mark_by_text(tokens, &text) {
        return Layout::Known;
    }
    let evidence = columns::mark_by_columns(tokens, &text);
    doubts::find(tokens, &evidence).map_or(Layout::Known, Layout::InDoubt)
}
