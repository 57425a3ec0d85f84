//! Lays out tokens whose text cannot be followed, by their lines and columns.
//!
//! Each pair of brackets has tokens of its own. The others were spliced in for a `$name`, of whose place
//! only this is known: it lies between the own tokens on either side.

use super::text::Text;
use crate::syntax::token::{FRAGMENT, Indent, Kind, Position, Token};

/// What a token's `starts_line` and `indent` rest on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Evidence {
    Certain,
    /// It starts a line, but a comment may fill some of the columns before it.
    Column,
    /// It may start a line, at any indentation.
    None,
    /// It may start a line or not, and would make sense either way.
    Conflicting,
}

/// The trees directly inside one pair of brackets.
struct Level {
    trees: Vec<usize>,
    /// The opening bracket and the closing one.
    brackets: Option<(usize, usize)>,
    /// What moves the lines of a splice to the indentation of its `$name`.
    shift: isize,
}

pub fn mark_by_columns(tokens: &mut [Token], text: &Text) -> Vec<Evidence> {
    let closers = closers(tokens);
    let trees = |from: usize, to: usize| -> Vec<usize> {
        let first = Some(from).filter(|&first| first < to);
        std::iter::successors(first, |&tree| Some(closers[tree] + 1).filter(|&next| next < to)).collect()
    };
    let mut levels = vec![Level { trees: trees(0, tokens.len()), brackets: None, shift: 0 }];
    let mut marker =
        Marker { evidence: vec![Evidence::Certain; tokens.len()], tokens, text, closers: &closers };
    while let Some(level) = levels.pop() {
        for (&open, shift) in level.trees.iter().zip(marker.mark(&level)) {
            let close = closers[open];
            if close > open {
                levels.push(Level { trees: trees(open + 1, close), brackets: Some((open, close)), shift });
            }
        }
    }
    marker.evidence
}

/// For each token, the last of the tree that it starts.
fn closers(tokens: &[Token]) -> Vec<usize> {
    let mut closers: Vec<usize> = (0..tokens.len()).collect();
    let mut open = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::Open => open.push(index),
            Kind::Close => closers[open.pop().unwrap_or(index)] = index,
            _ => {}
        }
    }
    closers
}

/// Whether one expansion wrote both tokens. Spans cannot be compared, but what they print can.
fn have_one_origin(a: &Token, b: &Token) -> bool {
    let (span, other) = (a.spans.0, b.spans.0);
    a.start.file == b.start.file && format!("{:?}", span.resolved_at(other)) == format!("{span:?}")
}

struct Marker<'a> {
    tokens: &'a mut [Token],
    text: &'a Text<'a>,
    closers: &'a [usize],
    evidence: Vec<Evidence>,
}

impl Marker<'_> {
    /// Which trees are the level's own, and the places of its brackets if they stand around those.
    fn own_trees(&self, level: &Level) -> (Vec<bool>, Option<(Position, Position)>) {
        let tokens = || level.trees.iter().map(|&tree| &self.tokens[tree]);
        let around = match level.brackets {
            Some((open, close)) => Some((self.tokens[open].start, self.tokens[close].end)),
            None => {
                let is_one_place = |pair: &&[usize]| self.tokens[pair[0]].start == self.tokens[pair[1]].start;
                let made_up = level.trees.windows(2).find(is_one_place).map(|pair| &self.tokens[pair[0]]);
                made_up.map(|token| (token.start, token.start))
            }
        };
        if let Some((start, end)) = around {
            // A procedural macro gives all that it writes one place, which covers what it passes on.
            if tokens().any(|token| token.start == start) {
                return (tokens().map(|token| token.start == start).collect(), Some((start, start)));
            }
            let own: Vec<bool> = tokens().map(|token| (start..end).contains(&token.start)).collect();
            if own.contains(&true) || level.brackets.is_some_and(|(open, _)| !self.tokens[open].is(FRAGMENT))
            {
                return (own, around);
            }
        }
        let is_word = |token: &&Token| matches!(token.kind, Kind::Name | Kind::Literal);
        let sample = tokens().find(|token| !is_word(token)).or(tokens().next());
        (tokens().map(|token| sample.is_some_and(|sample| have_one_origin(token, sample))).collect(), None)
    }

    /// Marks the trees of a level, and gives the shift inside each.
    fn mark(&mut self, level: &Level) -> Vec<isize> {
        let (own, around) = self.own_trees(level);
        let own_trees = || level.trees.iter().zip(&own).filter(|(_, own)| **own).map(|(&tree, _)| tree);
        // A `$name` takes two columns or more, and may stand before a token that cannot start a line.
        let room = |nth: usize| {
            let token = &self.tokens[level.trees[nth]];
            let is_attached = token.kind == Kind::Symbol || token.is_prefix_or_postfix();
            if nth > 0 && !own[nth - 1] && is_attached { "$x".len() } else { 0 }
        };
        let margin = |nth: usize| self.margin(level.trees[nth]).width.saturating_sub(room(nth));
        let leftmost = (0..own.len()).filter(|&nth| own[nth]).map(margin).min();
        let mut indent = level.brackets.map(|(open, _)| self.tokens[open].indent).unwrap_or_default();
        let left = leftmost.map_or(indent.width, |width| width.saturating_add_signed(level.shift));
        let mut upcoming = own_trees().map(|tree| self.tokens[tree].start).collect::<Vec<_>>().into_iter();
        let mut next_own = upcoming.next();
        // The end of the latest own token.
        let mut cursor = around.map(|(start, _)| start);
        let mut shifts = Vec::new();
        for (nth, &tree) in level.trees.iter().enumerate() {
            let (start, margin) = (self.tokens[tree].start, self.margin(tree));
            let before = nth.checked_sub(1).map(|nth| self.closers[level.trees[nth]]);
            let follows_splice = nth > 0 && !own[nth - 1];
            let goes_on = !own[nth] && follows_splice && self.is_next_in_source(tree);
            let place = if own[nth] { Some(start) } else { next_own.or(around.map(|(_, end)| end)) };
            let is_on_the_line =
                cursor.zip(place).is_some_and(|(cursor, place)| cursor.line == place.line && cursor <= place);
            let mut shift = if goes_on { shifts[nth - 1] } else { level.shift };
            let width = margin.width.saturating_add_signed(shift);
            let seen = if self.text.shows(&self.tokens[tree]) { Evidence::Certain } else { Evidence::Column };
            let (starts_line, evidence) = match before {
                Some(before) if goes_on => (start.line > self.tokens[before].end.line, seen),
                _ if is_on_the_line => (false, Evidence::Certain),
                // If anything stands further left, the first token shares its line with the macro's name.
                None if own[nth] => (around.is_some() || (level.brackets.is_none() && width == left), seen),
                // The text has something here that gave no token.
                Some(_) if !follows_splice && seen == Evidence::Certain && !self.is_next_in_source(tree) => {
                    self.spliced(tree, before)
                }
                Some(_) if own[nth] && !follows_splice && cursor < Some(start) => (true, seen),
                _ if !own[nth] => self.spliced(tree, before),
                _ if follows_splice => self.after_splice(tree, (left, width, indent.width), seen),
                // A repetition starts again.
                _ if width <= indent.width => (true, seen),
                _ => self.spliced(tree, before),
            };
            if starts_line {
                indent = Indent { width: if evidence == seen { width } else { left }, ..margin };
            }
            if !own[nth] && !goes_on {
                shift = indent.width as isize - self.splice_margin(&level.trees[nth..], &own[nth..]) as isize;
            }
            shifts.push(shift);
            if starts_line || evidence != Evidence::Column {
                self.evidence[tree] = evidence;
            }
            self.set(tree, starts_line, indent);
            if self.closers[tree] > tree {
                indent = self.mark_closer(tree, indent, shift);
            }
            if own[nth] {
                let is_made_up = around == Some((start, start));
                cursor = Some(if is_made_up { start } else { self.tokens[self.closers[tree]].end });
                next_own = upcoming.next();
            }
        }
        shifts
    }

    /// Gives the indentation of the line on which the brackets close.
    fn mark_closer(&mut self, open: usize, mut indent: Indent, shift: isize) -> Indent {
        let close = self.closers[open];
        let (end, last) = (self.tokens[close].start, self.tokens[close - 1].end);
        let starts_line = !self.tokens[close].is(FRAGMENT)
            && end.line > self.tokens[open].start.line
            && (last.file, last.line) != (end.file, end.line);
        if starts_line {
            indent = self.margin(close);
            indent.width = indent.width.saturating_add_signed(shift);
        }
        self.set(close, starts_line, indent);
        indent
    }

    fn set(&mut self, index: usize, starts_line: bool, indent: Indent) {
        let next = self.tokens.get(index + 1).map(|next| next.start);
        let token = &mut self.tokens[index];
        (token.starts_line, token.indent) = (starts_line, indent);
        token.space_follows = next != Some(token.end);
    }

    /// The indentation of the token's line, if the token is the first there.
    fn margin(&self, index: usize) -> Indent {
        let token = &self.tokens[index];
        if self.text.shows(token) && self.text.opens_line(token.start) {
            return self.text.indent(token.start);
        }
        Indent { width: token.start.column, tabs: 0 }
    }

    /// The indentation, where it was written, of the splice that starts with these trees.
    fn splice_margin(&self, trees: &[usize], own: &[bool]) -> usize {
        let first = &self.tokens[trees[0]];
        if self.text.shows(first) {
            return self.text.indent(first.start).width;
        }
        let rest =
            trees.iter().zip(own).skip(1).take_while(|&(&tree, own)| !own && self.is_next_in_source(tree));
        let ends = rest.map(|(&tree, _)| tree).chain([trees[0]]).flat_map(|tree| [tree, self.closers[tree]]);
        ends.map(|index| self.tokens[index].start.column).min().unwrap_or_default()
    }

    fn is_next_in_source(&self, index: usize) -> bool {
        let (before, token) = (&self.tokens[index - 1], &self.tokens[index]);
        if self.text.shows(token) {
            return self.text.skip_blank(before.end) == token.start;
        }
        before.end <= token.start && have_one_origin(before, token)
    }

    /// For a token that may stand anywhere. It starts a line if only that makes sense.
    fn spliced(&self, index: usize, before: Option<usize>) -> (bool, Evidence) {
        let token = &self.tokens[index];
        match before.map(|before| &self.tokens[before]) {
            Some(before) if before.ends_operand() && token.is_prefix_or_postfix() => {
                (false, Evidence::Conflicting)
            }
            Some(before) if !before.ends_operand() && !before.is(";") => (false, Evidence::None),
            _ => (token.can_start_statement() && !token.is_infix_word(), Evidence::None),
        }
    }

    /// For the first own token of a line, before which the splice may stand.
    fn after_splice(&self, index: usize, widths: (usize, usize, usize), seen: Evidence) -> (bool, Evidence) {
        let (leftmost, width, current) = widths;
        let (before, token) = (&self.tokens[index - 1], &self.tokens[index]);
        if seen == Evidence::Certain && self.text.opens_line(token.start) {
            return (true, seen);
        }
        if !before.ends_operand() {
            return if token.can_start_statement() && width <= leftmost {
                (true, seen)
            } else {
                self.spliced(index, Some(index - 1))
            };
        }
        match token.kind {
            Kind::Keyword if !token.is("extends") => (true, seen),
            Kind::Name | Kind::Literal | Kind::Attribute if !token.is_infix_word() => (true, seen),
            // Further right, a bracket goes on from the splice even on a new line.
            Kind::Open if !token.is(FRAGMENT) && width > current => (false, Evidence::Certain),
            Kind::Open if token.is(FRAGMENT) => (true, seen),
            _ if token.is("-") && self.tokens.get(index + 1).is_some_and(|next| next.start != token.end) => {
                (false, Evidence::Certain)
            }
            _ if token.is_prefix_or_postfix() => (false, Evidence::Conflicting),
            _ => (false, Evidence::Certain),
        }
    }
}
