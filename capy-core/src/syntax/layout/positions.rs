//! Finds where each token starts and ends.

use super::text::Text;
use crate::syntax::token::{Position, Token};

/// The compiler counts a token's column anew each time, so a line costs the square of its length.
/// Past this column, tokens are looked up in the text instead.
const FAR_COLUMN: usize = 400;

pub fn locate(tokens: &mut [Token], text: &mut Text) {
    let mut previous_end = Position::default();
    for token in tokens {
        let found =
            if previous_end.column > FAR_COLUMN { text.find_next(previous_end, &token.text) } else { None };
        (token.start, token.end) = found.unwrap_or_else(|| {
            let file = text.file_of(token.spans.0);
            let (start, end) = (token.spans.0.start(), token.spans.1.end());
            (
                Position { file, line: start.line, column: start.column },
                Position { file, line: end.line, column: end.column },
            )
        });
        previous_end = token.end;
    }
}
