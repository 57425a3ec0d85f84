//! Every use set that was ever in force in a run.

use super::footprint::Footprint;
use super::trace::Location;
use super::value::append;
use crate::calculus::Mode;
use crate::span::Span;

#[derive(Default)]
pub struct UseSets(Vec<UseSet>);

pub struct UseSet {
    pub outer: Option<usize>,
    pub allowed: Footprint,
    /// Resources from this one on were made since, and need no permission.
    pub first_fresh: usize,
    /// Whether the set as written only reads, whatever it stands for.
    pub is_read_only: bool,
    pub span: Span,
}

impl UseSets {
    /// Gives the set's position.
    pub fn add(&mut self, set: UseSet) -> usize {
        append(&mut self.0, set)
    }

    /// Where the first set was written that forbids this access, from `innermost` outwards.
    pub fn forbidding(&self, innermost: Option<usize>, location: Location, mode: Mode) -> Option<Span> {
        let around = std::iter::successors(innermost, |set| self.0[*set].outer).map(|set| &self.0[set]);
        let mut older = around.take_while(|set| location.resource < set.first_fresh);
        older.find(|set| !set.allowed.covers(location, mode)).map(|set| set.span)
    }

    pub fn is_read_only(&self, set: usize) -> bool {
        self.0[set].is_read_only
    }
}
