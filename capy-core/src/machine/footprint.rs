//! Footprints: the locations that a capture set stands for at run time.

use super::trace::{Location, Part};
use crate::calculus::Mode;
use std::ops::Range;

/// Every slot of a resource, however many it has.
pub const ALL_SLOTS: Range<usize> = 0..usize::MAX;

/// Some slots of one resource, and the most that may be done to them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Region {
    pub resource: usize,
    start: usize,
    end: usize,
    pub mode: Mode,
}

/// Sorted, with no region twice.
#[derive(Clone, Debug, Default)]
pub struct Footprint(Vec<Region>);

impl Region {
    pub fn new(resource: usize, slots: Range<usize>, mode: Mode) -> Region {
        Region { resource, start: slots.start, end: slots.end, mode }
    }

    #[must_use]
    pub fn qualified(self, mode: Mode) -> Region {
        Region { mode: mode.qualify(self.mode), ..self }
    }

    fn holds(self, part: Part) -> bool {
        match part {
            Part::Whole => (self.start..self.end) == ALL_SLOTS,
            Part::Size => true,
            Part::Slot(slot) => (self.start..self.end).contains(&slot),
        }
    }

    fn interferes(self, other: Region) -> bool {
        self.resource == other.resource
            && self.start.max(other.start) < self.end.min(other.end)
            && self.mode.max(other.mode) > Mode::Read
    }
}

impl Footprint {
    pub fn new(mut regions: Vec<Region>) -> Footprint {
        regions.sort_unstable();
        regions.dedup();
        Footprint(regions)
    }

    pub fn regions(&self) -> &[Region] {
        &self.0
    }

    pub fn resources(&self) -> Vec<usize> {
        let mut resources: Vec<usize> = self.0.iter().map(|region| region.resource).collect();
        resources.dedup();
        resources
    }

    pub fn covers(&self, location: Location, mode: Mode) -> bool {
        let mut same = self.0.iter().filter(|region| region.resource == location.resource);
        same.any(|region| region.mode >= mode && region.holds(location.part))
    }

    /// A resource that both have a part of, and one does not only read.
    pub fn interference(&self, other: &Footprint) -> Option<usize> {
        let clash = self.0.iter().find(|ours| other.0.iter().any(|theirs| ours.interferes(*theirs)));
        clash.map(|region| region.resource)
    }
}
