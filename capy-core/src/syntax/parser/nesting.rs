//! Keeps the tree within [`limits::NESTING`], so that every later stage may recurse over it.

use super::{Failed, Parse, Parser};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use std::mem;

#[derive(Default)]
pub struct Nesting {
    depth: usize,
    /// The depth of the lowest leaf of the chain that is being built.
    deepest: usize,
    exceeded: bool,
    is_reported: bool,
}

impl Nesting {
    pub fn is_exceeded(&self) -> bool {
        self.exceeded
    }

    /// Past the limit, the whole of the outermost statement is given up.
    pub fn allows_recovery(&mut self) -> bool {
        self.exceeded &= self.depth > 0;
        !self.exceeded
    }
}

impl Parser<'_> {
    /// Parses something one level further down.
    pub(super) fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        self.nesting.depth += 1;
        let result = self.reach(self.nesting.depth).and_then(|()| parse(self));
        self.nesting.depth -= 1;
        result
    }

    /// Parses something like `a.b().c`, which grows deeper in a loop, by calls of `link`.
    pub(super) fn chain<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        let outside = mem::replace(&mut self.nesting.deepest, self.nesting.depth);
        let result = parse(self);
        self.nesting.deepest = self.nesting.deepest.max(outside);
        result
    }

    /// Counts a new node above all of the chain so far.
    pub(super) fn link(&mut self) -> Parse<()> {
        self.reach(self.nesting.deepest + 1)
    }

    fn reach(&mut self, depth: usize) -> Parse<()> {
        if depth <= limits::NESTING {
            self.nesting.deepest = self.nesting.deepest.max(depth);
            return Ok(());
        }
        self.nesting.exceeded = true;
        if !mem::replace(&mut self.nesting.is_reported, true) {
            let message = format!("this is nested more than {} levels deep", limits::NESTING);
            let error = Diagnostic::new(Code::Limit, self.here(), message)
                .note("each bracket, block, closure, `else if` and link of a chain of calls is a level")
                .help("give some of the inner parts names, with `val` or `def`");
            self.errors.push(error);
        }
        Err(Failed)
    }
}
