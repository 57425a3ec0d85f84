//! Finds the text of a doctest. Its tokens name the documented file, but their places are in a program that
//! rustdoc made from a few of its lines.

use crate::syntax::token::{FRAGMENT, Kind, Token};

/// rustdoc removes the indentation that a comment's lines share. No sample is indented further than this.
const WIDEST_MARGIN: usize = 12;

/// That program's lines up to the last of `tokens`, if just one stretch of `file` has them in their places.
pub fn text_around(tokens: &[&Token], file: &[&str]) -> Option<Vec<String>> {
    let is_spelt_out =
        |token: &&&Token| token.kind != Kind::Attribute && token.kind != Kind::Option && !token.is(FRAGMENT);
    let first = tokens.iter().map(|token| token.start.line).min()?.checked_sub(1)?;
    let last = tokens.iter().map(|token| token.end.line).max()?;
    let mut found: Option<Vec<&str>> = None;
    for margin in 0..=WIDEST_MARGIN {
        let code: Vec<&str> = file.iter().map(|line| code_of(line, margin)).collect();
        for stretch in code.windows(last.checked_sub(first).filter(|&lines| lines > 0)?) {
            let has = |token: &&Token| {
                let line = stretch.get(token.start.line - 1 - first).copied().unwrap_or_default();
                let mut written = line.chars().skip(token.start.column);
                let is_plain = |character: &char| character.is_ascii() && !character.is_control();
                token.text.chars().take_while(is_plain).all(|character| written.next() == Some(character))
            };
            if tokens.iter().filter(is_spelt_out).all(has)
                && *found.get_or_insert(stretch.to_vec()) != stretch
            {
                return None;
            }
        }
    }
    Some(std::iter::repeat_n("", first).chain(found?).map(str::to_owned).collect())
}

/// What rustdoc compiles for a line of a doc comment or a Markdown file.
fn code_of(line: &str, margin: usize) -> &str {
    let text = ["///", "//!"].iter().find_map(|mark| line.trim_start().strip_prefix(mark)).unwrap_or(line);
    let blanks = text.len() - text.trim_start_matches([' ', '\t']).len();
    text[blanks..].strip_prefix("# ").unwrap_or(&text[blanks.min(margin)..])
}
