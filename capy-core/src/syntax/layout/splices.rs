//! Follows the tokens through their source text.
//!
//! Mostly each token is the next thing in the text. Inside `macro_rules!`, one that is not was put there for
//! a `$name` of the definition, and is laid out as that `$name` is.

use super::text::Text;
use crate::syntax::token::{FRAGMENT, Kind, Position, Token};
use std::{iter, mem};

/// Returns false if the text leaves the layout open.
pub fn mark_by_text(tokens: &mut [Token], text: &Text) -> bool {
    let Some(first) = tokens.first() else { return true };
    let start_of_block = start_before_splices(tokens, text);
    let mut walk = Walk::new(start_of_block.unwrap_or(Position { column: 0, line: 0, ..first.start }), 0);
    walk.home = start_of_block.unwrap_or(first.start);
    let mut enclosing = Vec::new();
    for (index, token) in tokens.iter_mut().enumerate() {
        if token.kind == Kind::Close {
            walk = enclosing.pop().unwrap_or(walk);
            token.starts_line = !token.is(FRAGMENT) && text.opens_line(token.start);
        } else {
            token.starts_line = walk.step_to(token.start, text);
            let is_finding_home = start_of_block.is_none() && index == 0;
            if walk.is_in_doubt || (mem::take(&mut walk.is_lost) && !is_finding_home) {
                return false;
            }
        }
        token.space_follows = text.is_space_at(token.end);
        token.indent = text.indent(token.start);
        token.indent.width = token.indent.width.saturating_add_signed(walk.shift);
        walk.previous_end = token.end;
        if !walk.in_splice {
            walk.cursor = token.end;
        }
        if token.kind == Kind::Open {
            let is_at_name = text.char_at(token.start) == Some('$');
            let inside = Walk::new(if is_at_name { token.start } else { token.end }, walk.shift);
            enclosing.push(mem::replace(&mut walk, inside));
        }
    }
    true
}

/// How many jumps in the text, and how many characters before each, are searched for the start of a block.
const SEARCH: (usize, usize) = (16, 2_000);

/// The place after the opening bracket of a block that starts with `$name`s. Only a later token shows it.
fn start_before_splices(tokens: &[Token], text: &Text) -> Option<Position> {
    let jumps = tokens.windows(2).filter(|pair| text.skip_blank(pair[0].end) != pair[1].start);
    jumps.take(SEARCH.0).find_map(|pair| {
        let own = pair[1].start;
        let is_call = |&bang: &Position| text.char_at(bang) == Some('!');
        text.places_before(own).take(SEARCH.1).filter(is_call).find_map(|bang| {
            let bracket = text.skip_blank(bang.right(1));
            let mut at = text.skip_blank(bracket.right(1));
            let starts_with_name = matches!(text.char_at(bracket)?, '{' | '(' | '[') && at < own;
            while starts_with_name && at < own {
                at = text.skip_blank(match (text.char_at(at)?, text.char_at(at.right(1))) {
                    ('$', Some('(')) => at.right(2),
                    ('$', _) => text.macro_name_end(at),
                    (')', _) => repetition_end(at, text)?,
                    _ => return None,
                });
            }
            (starts_with_name && at == own).then(|| bracket.right(1))
        })
    })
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
    /// A repetition and what follows it both start with a `$name`, in different blocks.
    is_in_doubt: bool,
    /// The latest token is neither in the definition nor stands for one of its `$name`s.
    is_lost: bool,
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
            is_in_doubt: false,
            is_lost: false,
        }
    }

    /// Moves on to the token at `start`, and tells whether it starts a line.
    fn step_to(&mut self, start: Position, text: &Text) -> bool {
        let next = text.skip_blank(self.previous_end);
        if next == start {
            return start.line > self.previous_end.line;
        }
        // What was spliced in is part of a definition itself, and has a `$name` of its own here.
        self.is_in_doubt |= self.in_splice && text.char_at(next) == Some('$');
        let cursor = self.cursor;
        let found = self.place_of(start, text);
        let passed = if found == Some(start) { self.cursor } else { cursor };
        let place = found.unwrap_or(start);
        (self.is_lost, self.in_splice) = (found.is_none(), place != start);
        self.shift = self.home_shift + text.indent(place).width as isize - text.indent(start).width as isize;
        if place.file != self.home.file || place < self.home {
            self.home = place;
        }
        text.opens_line(place) || (!self.is_lost && place.file == passed.file && place.line > passed.line)
    }

    /// Where the definition has the token at `start`, or the `$name` that it stands for.
    fn place_of(&mut self, start: Position, text: &Text) -> Option<Position> {
        let mut at = self.cursor;
        let mut may_repeat = true;
        loop {
            at = text.skip_blank(at);
            if self.reaches(start, at, text) {
                return Some(start);
            }
            if text.char_at(at)? != '$' {
                let (again, after) = (text.skip_blank(self.repetition?), repetition_end(at, text)?);
                // The latest splices may have stood for the `$name`s after the repetition.
                if self.in_splice
                    && let Some(end) = names_before(start, after, text)
                {
                    self.cursor = end;
                    return Some(start);
                }
                let repeats = mem::take(&mut may_repeat)
                    && !self.reaches(start, after, text)
                    && !starts_later_repetition(start, after, text)
                    && text.char_at(again) == Some('$');
                at = if repeats { again } else { after };
            } else if let Some(after) = after_repetition(at, text) {
                let inside = text.skip_blank(at.right(2));
                if inside != start && text.char_at(inside) != Some('$') {
                    at = after;
                    continue;
                }
                self.is_in_doubt |= inside != start
                    && text.char_at(after) == Some('$')
                    && (text.indent(after).width, text.opens_line(after))
                        != (text.indent(inside).width, text.opens_line(inside));
                self.repetition = Some(inside);
                at = inside;
            } else {
                self.cursor = text.macro_name_end(at);
                return Some(at);
            }
        }
    }

    /// Whether `start` is in the definition before `at`, or follows `at` when repetitions run zero times.
    fn reaches(&self, start: Position, at: Position, text: &Text) -> bool {
        let mut stops = iter::successors(Some(text.skip_blank(at)), |&stop| after_repetition(stop, text));
        (self.home..at).contains(&start) || stops.any(|stop| stop == start)
    }
}

fn starts_later_repetition(start: Position, at: Position, text: &Text) -> bool {
    iter::successors(Some(text.skip_blank(at)), |&stop| after_repetition(stop, text))
        .any(|stop| after_repetition(stop, text).is_some() && text.skip_blank(stop.right(2)) == start)
}

/// The end of the `$name`s at `at`, if nothing else stands between there and `start`.
fn names_before(start: Position, at: Position, text: &Text) -> Option<Position> {
    let name_end = |at: Position| {
        let dollar = text.skip_blank(at);
        (text.char_at(dollar)? == '$').then(|| text.macro_name_end(dollar))
    };
    iter::successors(name_end(at), |&end| name_end(end)).find(|&end| text.skip_blank(end) == start)
}

/// The next thing after the whole `$(..)*` at `at`, if there is one.
fn after_repetition(mut at: Position, text: &Text) -> Option<Position> {
    if text.char_at(at)? != '$' || text.char_at(at.right(1))? != '(' {
        return None;
    }
    let (mut depth, mut in_string) = (0, false);
    loop {
        at = if in_string { at.right(1) } else { text.skip_blank(at.right(1)) };
        match (text.char_at(at)?, in_string) {
            ('"', _) => in_string = !in_string,
            ('\\', true) => at = at.right(1),
            ('(', false) => depth += 1,
            (')', false) if depth == 1 => return Some(text.skip_blank(repetition_end(at, text)?)),
            (')', false) => depth -= 1,
            _ => {}
        }
    }
}

/// The place after a `)*` or `),+` at `at`, or after what is left of one.
fn repetition_end(at: Position, text: &Text) -> Option<Position> {
    let longest = if text.char_at(at)? == ')' { ")&&*".len() } else { 1 };
    let operator =
        (0..longest).find(|&offset| matches!(text.char_at(at.right(offset)), Some('*' | '+' | '?')))?;
    Some(at.right(operator + 1))
}

#[cfg(test)]
mod tests {
    use crate::syntax::{layout, lexer};
    use proc_macro2::{TokenStream, TokenTree};

    /// Expands `definition` as `macro_rules!` would, and writes out the lines that layout finds.
    /// `$x` stands for all of `argument`, and `$(..)*` runs `repeats` times.
    fn laid_out(definition: &str, argument: &str, repeats: usize) -> String {
        let source = format!("block!{{\n{definition}\n}}\nm!{{{argument}}}");
        let trees: Vec<TokenTree> = source.parse::<TokenStream>().unwrap().into_iter().collect();
        let [_, _, TokenTree::Group(definition), _, _, TokenTree::Group(argument)] = &trees[..] else {
            panic!("no call")
        };
        let mut tokens = lexer::lex(expand(definition.stream(), &argument.stream(), repeats)).unwrap();
        if let layout::Layout::InDoubt(_) = layout::mark_lines(&mut tokens, Some(&source)) {
            return "in doubt".to_owned();
        }
        let mut lines = String::new();
        for token in &tokens {
            lines += &if token.starts_line {
                format!("\n{}", " ".repeat(token.indent.width))
            } else {
                " ".to_owned()
            };
            lines += &token.text;
        }
        lines.trim().to_owned()
    }

    fn expand(definition: TokenStream, argument: &TokenStream, repeats: usize) -> TokenStream {
        let mut expanded = TokenStream::new();
        let mut trees = definition.into_iter();
        while let Some(tree) = trees.next() {
            if tree.to_string() != "$" {
                expanded.extend([tree]);
            } else if let Some(TokenTree::Group(repeated)) = trees.next() {
                trees.next();
                expanded.extend(vec![expand(repeated.stream(), argument, repeats); repeats]);
            } else {
                expanded.extend(argument.clone());
            }
        }
        expanded
    }

    #[test]
    fn a_name_is_laid_out_where_its_dollar_stands() {
        let definition = "if $x then\n  $x := $x\n  $x\n$x\nval y = $x";
        for argument in ["n", "\n        n"] {
            assert_eq!(laid_out(definition, argument, 0), definition.replace("$x", "n"));
        }
    }

    #[test]
    fn spliced_lines_keep_their_own_shape() {
        let lines = laid_out("def f =\n  a\n  $x\n  b\nc", "\n      if d then\n        e\n      g\n", 0);
        assert_eq!(lines, "def f =\n  a\n  if d then\n    e\n  g\n  b\nc");
    }

    #[test]
    fn each_repetition_is_a_line() {
        let definition = "def f =\n  $($x := 1\n  )*\n  $(print $x)*\nb";
        assert_eq!(laid_out(definition, "n", 2), "def f =\n  n := 1\n  n := 1\n  print n\n  print n\nb");
        assert_eq!(laid_out(definition, "n", 0), "def f =\nb");
    }

    #[test]
    fn a_repetition_with_no_clear_end_is_in_doubt() {
        assert_eq!(laid_out("def f =\n  $($x;)*\n$x", "n", 1), "in doubt");
    }
}
