//! Footprints: the locations that a capture set stands for at run time.

use super::homes::Homes;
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

/// Sorted, with no region twice. An `own` slot stands for all that it took in, now or later.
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

    /// Its first slot, or the whole resource.
    pub fn location(self) -> Location {
        let part: Part = if self.holds(Part::Whole) { Part::Whole } else { Part::Slot(self.start) };
        Location { resource: self.resource, part }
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

    #[must_use]
    pub fn union(&self, other: &Footprint) -> Footprint {
        Footprint::new([&self.0[..], &other.0[..]].concat())
    }

    /// Whether it allows this access to `location` itself, or to a slot around it.
    pub fn covers(&self, homes: &Homes, location: Location, mode: Mode) -> bool {
        std::iter::once(location).chain(homes.around(location.resource)).any(|location| {
            self.of(location.resource).any(|region| region.mode >= mode && region.holds(location.part))
        })
    }

    fn of(&self, resource: usize) -> impl Iterator<Item = &Region> {
        let start: usize = self.0.partition_point(|region| region.resource < resource);
        self.0[start..].iter().take_while(move |region| region.resource == resource)
    }

    /// A resource that both have a part of, and one does not only read.
    pub fn interference(&self, homes: &Homes, other: &Footprint) -> Option<usize> {
        self.inside(homes, other).or_else(|| other.inside(homes, self))
    }

    fn inside(&self, homes: &Homes, other: &Footprint) -> Option<usize> {
        let clashes = |ours: &&Region| -> bool {
            let rival: Mode = if ours.mode > Mode::Read { Mode::Read } else { Mode::Write };
            other.of(ours.resource).any(|theirs| ours.interferes(*theirs))
                || homes.of(ours.resource).is_some_and(|home| other.covers(homes, home, rival))
        };
        self.0.iter().find(clashes).map(|region| region.resource)
    }
}
