//! Who holds what. A footprint that has an `own` slot also has all that was ever stored there.

use super::trace::{Location, Part};

/// One entry for each resource. Times come from one clock, which every change here moves on.
#[derive(Default)]
pub struct Homes {
    entries: Vec<Entry>,
    clock: usize,
}

struct Entry {
    /// The slot that took it in. Overwriting the slot changes nothing, since aliases stay valid.
    home: Option<Location>,
    /// All that it ever took in, some of which may have moved on.
    guests: Vec<usize>,
    /// When it was made, or last came out of a slot, a channel or a mutex.
    fresh: usize,
    /// When storing it last ended its aliases.
    stored: usize,
}

impl Homes {
    pub fn now(&self) -> usize {
        self.clock
    }

    fn tick(&mut self) -> usize {
        self.clock += 1;
        self.clock
    }

    /// Adds the next resource.
    pub fn add(&mut self) {
        let fresh: usize = self.tick();
        self.entries.push(Entry { home: None, guests: Vec::new(), fresh, stored: 0 });
    }

    pub fn of(&self, resource: usize) -> Option<Location> {
        self.entries[resource].home
    }

    /// The slots around a resource, from the inside. A rejected program can close them to a circle.
    pub fn around(&self, resource: usize) -> impl Iterator<Item = Location> {
        std::iter::successors(self.of(resource), |home| self.of(home.resource)).take(self.entries.len())
    }

    fn with_holders(&self, resource: usize) -> impl Iterator<Item = &Entry> {
        let holders = self.around(resource).map(|home| home.resource);
        std::iter::once(resource).chain(holders).map(|resource| &self.entries[resource])
    }

    /// What lives right inside `holder`.
    pub fn guests(&self, holder: usize) -> Vec<usize> {
        let is_here = |guest: &usize| self.of(*guest).is_some_and(|home| home.resource == holder);
        let mut guests: Vec<usize> = self.entries[holder].guests.iter().copied().filter(is_here).collect();
        guests.sort_unstable();
        guests.dedup();
        guests
    }

    /// Moves a resource, and leaves its aliases valid.
    pub fn settle(&mut self, resource: usize, home: Location) {
        self.entries[resource].home = Some(home);
        self.entries[home.resource].guests.push(resource);
    }

    /// Moves a resource, and ends its aliases.
    pub fn store(&mut self, resource: usize, home: Location) {
        self.settle(resource, home);
        self.entries[resource].stored = self.tick();
    }

    /// Makes a resource as good as new.
    pub fn release(&mut self, resource: usize) {
        self.entries[resource].home = None;
        self.entries[resource].fresh = self.tick();
    }

    /// Moves all guests of one holder to the same slots of another.
    pub fn transfer(&mut self, from: usize, to: usize) {
        for guest in self.guests(from) {
            let part: Part = self.of(guest).map_or(Part::Whole, |home| home.part);
            self.settle(guest, Location { resource: to, part });
        }
    }

    /// When the outermost holder of a resource, or it itself, was last fresh.
    pub fn fresh_since(&self, resource: usize) -> usize {
        self.with_holders(resource).last().map_or(0, |entry| entry.fresh)
    }

    /// When the resource, or a holder around it, was last stored.
    pub fn stored_since(&self, resource: usize) -> usize {
        self.with_holders(resource).map(|entry| entry.stored).max().unwrap_or(0)
    }
}
