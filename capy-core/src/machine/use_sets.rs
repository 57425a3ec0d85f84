//! Every use set that was ever in force in a run.

use super::footprint::Footprint;
use super::homes::Homes;
use super::trace::Location;
use super::value::append;
use crate::calculus::Mode;
use crate::span::Span;

#[derive(Default)]
pub struct UseSets(Vec<UseSet>);

pub struct UseSet {
    pub outer: Option<usize>,
    pub allowed: Footprint,
    /// What became fresh after this time needs no permission.
    pub since: usize,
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
    pub fn forbidding(
        &self,
        homes: &Homes,
        innermost: Option<usize>,
        location: Location,
        mode: Mode,
    ) -> Option<Span> {
        let around = std::iter::successors(innermost, |set| self.0[*set].outer).map(|set| &self.0[set]);
        let fresh: usize = homes.fresh_since(location.resource);
        let mut older = around.take_while(|set| fresh <= set.since);
        older.find(|set| !set.allowed.covers(homes, location, mode)).map(|set| set.span)
    }

    pub fn is_read_only(&self, set: usize) -> bool {
        self.0[set].is_read_only
    }
}
