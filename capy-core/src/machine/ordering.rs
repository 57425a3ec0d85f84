//! Happens-before, and the accesses that a new one could race with.
//!
//! A race is found under any schedule that makes both accesses, however far apart.

use super::trace::{Location, Part};
use super::value::append;
use std::cell::Cell;
use std::collections::HashSet;

pub struct Ordering {
    /// A stretch is what one thread does between two forks, joins or signals. For each, those just before it.
    stretches: Vec<Vec<usize>>,
    /// The latest stretch of each thread.
    current: Vec<usize>,
    /// For each resource, its size and then its slots.
    histories: Vec<Vec<History>>,
    /// How many more stretches may be visited. Once none may, no answer means anything.
    visits_left: Cell<usize>,
}

/// All that a thread has done so far.
#[derive(Clone, Copy)]
pub struct Stamp(usize);

#[derive(Clone, Copy)]
struct Access {
    event: usize,
    stretch: usize,
}

#[derive(Clone, Default)]
struct History {
    write: Option<Access>,
    reads_since: Vec<Access>,
}

impl Ordering {
    pub fn new(visits: usize) -> Ordering {
        let visits_left: Cell<usize> = Cell::new(visits);
        Ordering { stretches: vec![Vec::new()], current: vec![0], histories: Vec::new(), visits_left }
    }

    pub fn is_exhausted(&self) -> bool {
        self.visits_left.get() == 0
    }

    /// Adds a thread.
    pub fn fork(&mut self, parent: usize) {
        let before: usize = self.current[parent];
        self.current.push(append(&mut self.stretches, vec![before]));
        self.current[parent] = append(&mut self.stretches, vec![before]);
    }

    pub fn join(&mut self, waiter: usize, ended: usize) {
        self.current[waiter] = append(&mut self.stretches, vec![self.current[ended], self.current[waiter]]);
    }

    pub fn release(&mut self, thread: usize) -> Stamp {
        let before: usize = self.current[thread];
        self.current[thread] = append(&mut self.stretches, vec![before]);
        Stamp(before)
    }

    /// What `thread` does from now on comes after `stamp`.
    pub fn acquire(&mut self, thread: usize, stamp: Option<Stamp>) {
        if let Some(Stamp(stretch)) = stamp {
            self.current[thread] = append(&mut self.stretches, vec![stretch, self.current[thread]]);
        }
    }

    fn precedes(&self, earlier: usize, later: usize) -> bool {
        if earlier == later {
            return true;
        }
        let (mut pending, mut seen): (Vec<usize>, HashSet<usize>) = (vec![later], HashSet::new());
        while let Some(stretch) = pending.pop() {
            self.visits_left.set(self.visits_left.get().saturating_sub(1));
            if stretch == earlier || self.is_exhausted() {
                return true;
            }
            if stretch > earlier && seen.insert(stretch) {
                pending.extend(&self.stretches[stretch]);
            }
        }
        false
    }

    /// Records an access, and gives an earlier event that it races with. One to the whole of a resource
    /// is not recorded: it frees or freezes, and the resource's state then stops all that could race.
    pub fn access(&mut self, thread: usize, event: usize, location: Location, writes: bool) -> Option<usize> {
        let access: Access = Access { event, stretch: self.current[thread] };
        if self.histories.len() <= location.resource {
            self.histories.resize(location.resource + 1, Vec::new());
        }
        let index: usize = match location.part {
            Part::Size => 0,
            Part::Slot(slot) => slot + 1,
            Part::Whole => {
                let mut all = self.histories[location.resource].iter();
                return all.find_map(|history| self.rival(history, access, writes));
            }
        };
        if self.histories[location.resource].len() <= index {
            self.histories[location.resource].resize(index + 1, History::default());
        }
        let rival: Option<usize> = self.rival(&self.histories[location.resource][index], access, writes);
        let history: &mut History = &mut self.histories[location.resource][index];
        if writes {
            *history = History { write: Some(access), reads_since: Vec::new() };
        } else if history.reads_since.last().is_none_or(|read| read.stretch != access.stretch) {
            history.reads_since.push(access);
        }
        rival
    }

    fn rival(&self, history: &History, access: Access, writes: bool) -> Option<usize> {
        let reads: &[Access] = if writes { &history.reads_since } else { &[] };
        let mut conflicting = history.write.iter().chain(reads);
        conflicting
            .find(|earlier| !self.precedes(earlier.stretch, access.stretch))
            .map(|earlier| earlier.event)
    }
}
