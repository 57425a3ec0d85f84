//! What a line break means where the parser stands: Scala 3's rules.

use super::operators::is_infix;
use super::{Failed, Parse, Parser};
use crate::syntax::token::Kind;
use std::mem;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Top,
    Braces,
    Indented,
    /// Round or square brackets, where a line break ends nothing.
    List,
}

#[derive(Clone, Copy)]
pub struct Region {
    pub shape: Shape,
    /// A line that is indented less is outside the region.
    pub floor: usize,
    /// The indentation of the current statement. A block that it opens is indented more.
    pub base: usize,
    /// Whether `base` is where that statement starts, so that the next one has to line up with it.
    pub is_aligned: bool,
    /// The keyword that ends an indented block wherever it stands: `else` for a first branch.
    pub closer: Option<&'static str>,
    /// Whether a comma ends an indented block.
    pub in_list: bool,
    /// A condition that lacks its `then` or `do`. A `{` or `:` after it was meant to start the body.
    pub in_bare_condition: bool,
    /// The indentation of the arm whose body this is, or is in. The next `case` ends it.
    pub arm: Option<usize>,
    /// The head of a `for`, where a line that binds a pattern starts a clause.
    pub in_clauses: bool,
    /// The start of a generator's source. An `until` belongs to the generator, not to a branch before it.
    pub ends_at_until: bool,
}

impl Region {
    pub const TOP: Region = Region {
        shape: Shape::Top,
        floor: 0,
        base: 0,
        is_aligned: false,
        closer: None,
        in_list: false,
        in_bare_condition: false,
        arm: None,
        in_clauses: false,
        ends_at_until: false,
    };

    /// An indented block inside this region.
    pub fn indented(self, floor: usize, closer: Option<&'static str>) -> Region {
        Region {
            shape: Shape::Indented,
            floor,
            closer,
            in_bare_condition: false,
            in_clauses: false,
            ends_at_until: false,
            ..self
        }
    }
}

impl Parser<'_> {
    pub(super) fn within<T>(&mut self, region: Region, parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = mem::replace(&mut self.region, region);
        let result = parse(self);
        self.region = outer;
        result
    }

    /// Parses all that is inside the brackets that open here. It ends after them, even on an error.
    pub(super) fn bracketed<T>(
        &mut self,
        shape: Shape,
        parse: impl FnOnce(&mut Self) -> Parse<T>,
    ) -> Parse<T> {
        let close = self.token().tree_end;
        self.position += 1;
        let region = Region { shape, base: self.region.base, in_list: shape == Shape::List, ..Region::TOP };
        let result = self.within(region, |parser| {
            let inside = parse(parser)?;
            if parser.position == close { Ok(inside) } else { parser.expected("a closing bracket") }
        });
        self.position = close + 1;
        result
    }

    /// Parses the items between the brackets that open here. A bad one does not hide errors in the others.
    pub(super) fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        self.bracketed(Shape::List, |parser| {
            let mut items = Vec::new();
            let mut outcome = Ok(());
            while !parser.token().ends_group() {
                match item(parser).and_then(|item| parser.end_of_item().map(|()| item)) {
                    Ok(item) => items.push(item),
                    Err(Failed) => outcome = parser.skip_item().and(Err(Failed)),
                }
                parser.advance();
            }
            outcome.map(|()| items)
        })
    }

    pub(super) fn end_of_item(&mut self) -> Parse<()> {
        if self.is(",") || self.token().ends_group() {
            Ok(())
        } else {
            self.expected("`,` or a closing bracket")
        }
    }

    /// The region of the indented block that starts here, if one does.
    pub(super) fn indented_region(&self, closer: Option<&'static str>) -> Option<Region> {
        let token = self.token();
        let floor = token.indent.width;
        let opens = token.starts_line && floor > self.region.base && !token.ends_group();
        opens.then_some(self.region.indented(floor, closer))
    }

    pub(super) fn is_outdented(&self) -> bool {
        self.token().starts_line && self.token().indent.width < self.region.floor
    }

    /// Whether the next token can belong to the current statement.
    pub(super) fn continues(&self) -> bool {
        if !self.token().starts_line {
            return true;
        }
        if self.is_outdented() || (self.region.in_clauses && self.binding_starts_at(self.position)) {
            return false;
        }
        self.region.shape == Shape::List || !self.starts_statement(self.position)
    }

    /// Whether the token at `index`, which is first on its line, starts a statement.
    pub(super) fn starts_statement(&self, index: usize) -> bool {
        let token = self.token_at(index);
        let is_leading_operator = is_infix(token) && token.space_follows;
        let is_indented_argument = token.kind == Kind::Open
            && matches!(&*token.text, "(" | "[" | "{")
            && token.indent.width > self.region.base
            && self.region.is_aligned
            && token.start.line == self.token_at(index.saturating_sub(1)).end.line + 1;
        token.can_start_statement() && !is_leading_operator && !is_indented_argument
    }

    pub(super) fn at_end_of_region(&self) -> bool {
        let token = self.token();
        token.ends_group()
            || self.is_outdented()
            || (self.region.in_list && token.is(","))
            || self.region.closer.is_some_and(|closer| token.is(closer))
            || self.at_next_arm()
    }

    pub(super) fn at_next_arm(&self) -> bool {
        self.region.arm.is_some() && self.arm_starts_at(self.position)
    }

    pub(super) fn at_end_of_statement(&self) -> bool {
        self.is(";")
            || self.at_end_of_region()
            || (self.token().starts_line && self.token().can_start_statement())
    }
}
