//! Follows the tokens through their source text.
//!
//! Mostly each token is the next thing in the text. Inside `macro_rules!`, one that is not was put there for
//! a `$name` of the definition, and is laid out as that `$name` is.

use super::text::Text;
use crate::syntax::token::{FRAGMENT, Kind, Position, Token};
use std::mem;

pub fn mark_by_text(tokens: &mut [Token], text: &Text) {
    let Some(first) = tokens.first() else { return };
    let mut walk = Walk::new(Position { column: 0, line: 0, ..first.start }, 0);
    walk.home = first.start;
    let mut enclosing = Vec::new();
    for token in tokens.iter_mut() {
        if token.kind == Kind::Close {
            walk = enclosing.pop().unwrap_or(walk);
            token.starts_line = !token.is(FRAGMENT) && text.opens_line(token.start);
        } else {
            token.starts_line = walk.step_to(token.start, text);
        }
        token.indent = text.indent(token.start);
        token.indent.width = token.indent.width.saturating_add_signed(walk.shift);
        walk.previous_end = token.end;
        if !walk.in_splice {
            walk.cursor = token.end;
        }
        if token.kind == Kind::Open {
            let inside = Walk::new(if token.is(FRAGMENT) { token.start } else { token.end }, walk.shift);
            enclosing.push(mem::replace(&mut walk, inside));
        }
    }
    // A block that starts with a `$name` shows where its definition is only with the second token.
    if let [first, second, ..] = tokens
        && !second.starts_line
    {
        first.indent = second.indent;
    }
}

/// The way through the tokens of one pair of brackets.
#[derive(Clone, Copy)]
struct Walk {
    /// `home..cursor` is the text that has been passed; under `macro_rules!`, that of the definition.
    home: Position,
    cursor: Position,
    /// The inside of the latest `$(`.
    repetition: Option<Position>,
    previous_end: Position,
    in_splice: bool,
    /// What moves the lines of a splice to the indentation of its `$name`.
    shift: isize,
    home_shift: isize,
}

impl Walk {
    fn new(at: Position, shift: isize) -> Walk {
        Walk {
            home: at,
            cursor: at,
            repetition: None,
            previous_end: at,
            in_splice: false,
            shift,
            home_shift: shift,
        }
    }

    /// Moves on to the token at `start`, and tells whether it starts a line.
    fn step_to(&mut self, start: Position, text: &Text) -> bool {
        if text.skip_blank(self.previous_end) == start {
            return start.line > self.previous_end.line;
        }
        let slot = self.slot_for(start, text);
        let place = slot.unwrap_or(start);
        self.in_splice = slot.is_some();
        self.shift = self.home_shift + text.indent(place).width as isize - text.indent(start).width as isize;
        if place.file != self.home.file || place < self.home {
            self.home = place;
        }
        text.opens_line(place)
    }

    /// The `$name` that the token at `start` stands for, unless the token is the definition's own.
    fn slot_for(&mut self, start: Position, text: &Text) -> Option<Position> {
        let mut at = self.cursor;
        let mut may_repeat = true;
        loop {
            at = text.skip_blank(at);
            if (self.home..=at).contains(&start) {
                return None;
            }
            if text.char_at(at)? != '$' {
                let (again, after) = (text.skip_blank(self.repetition?), repetition_end(at, text)?);
                let leaves = (self.home..=text.skip_blank(after)).contains(&start);
                let repeats = mem::take(&mut may_repeat) && !leaves && text.char_at(again) == Some('$');
                at = if repeats { again } else { after };
            } else if text.char_at(at.right(1)) == Some('(') {
                at = at.right(2);
                self.repetition = Some(at);
            } else {
                self.cursor = name_end(at.right(1), text);
                let after = self.repetition.and_then(|_| repetition_end(text.skip_blank(self.cursor), text));
                let repeats_nothing = after.is_some_and(|after| text.skip_blank(after) == start);
                return (!repeats_nothing).then_some(at);
            }
        }
    }
}

fn name_end(mut at: Position, text: &Text) -> Position {
    while text.char_at(at).is_some_and(|next| next.is_alphanumeric() || next == '_') {
        at = at.right(1);
    }
    at
}

/// The place after a `)*` or `),+` at `at`, or after what is left of one.
fn repetition_end(at: Position, text: &Text) -> Option<Position> {
    let longest = if text.char_at(at)? == ')' { ")&&*".len() } else { 1 };
    let operator =
        (0..longest).find(|&offset| matches!(text.char_at(at.right(offset)), Some('*' | '+' | '?')))?;
    Some(at.right(operator + 1))
}
