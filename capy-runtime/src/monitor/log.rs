//! The memory that one side of a `par` has touched.

use crate::heap::owner::Line;
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Access {
    Read,
    Write,
}

/// A range of addresses within one allocation, or within what Rust lent if it has no serial number.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Extent {
    pub serial: Option<usize>,
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Touch {
    extent: Extent,
    access: Access,
    follows_acquire: bool,
}

#[derive(Default)]
pub struct Log {
    /// The accesses since the last release, each with the first line to make it.
    recent: HashMap<Touch, Line>,
    /// Those that a release has followed.
    released: HashMap<Touch, Line>,
    has_acquired: bool,
    has_released: bool,
}

fn merge(into: &mut HashMap<Touch, Line>, mut other: HashMap<Touch, Line>) {
    if other.len() > into.len() {
        std::mem::swap(into, &mut other);
    }
    into.extend(other);
}

#[derive(Clone, Copy)]
struct Entry {
    extent: Extent,
    access: Access,
    line: Line,
    side: usize,
}

impl Entry {
    fn reaches(&self, later: &Entry) -> bool {
        self.extent.serial == later.extent.serial && self.extent.end > later.extent.start
    }

    fn describe(&self) -> String {
        let verb = if self.access == Access::Write { "writes" } else { "reads" };
        format!("the {} side {verb} at {}", ["left", "right"][self.side], self.line)
    }
}

impl Log {
    pub(super) fn record(&mut self, extent: Extent, access: Access, line: Line) {
        if extent.start < extent.end {
            self.recent.entry(Touch { extent, access, follows_acquire: self.has_acquired }).or_insert(line);
        }
    }

    pub(super) fn acquire(&mut self) {
        self.has_acquired = true;
    }

    pub(super) fn release(&mut self) {
        merge(&mut self.released, std::mem::take(&mut self.recent));
        self.has_released = true;
    }

    /// Adds the logs of work that began after all of this one's, and has ended.
    pub(super) fn absorb<const COUNT: usize>(&mut self, others: [Log; COUNT]) {
        if others.iter().any(|other| other.has_released) {
            self.release();
        }
        let had_acquired: bool = self.has_acquired;
        let continued = |touches: HashMap<Touch, Line>| match had_acquired {
            true => touches
                .into_iter()
                .map(|(touch, line)| (Touch { follows_acquire: true, ..touch }, line))
                .collect(),
            false => touches,
        };
        for other in others {
            merge(&mut self.recent, continued(other.recent));
            merge(&mut self.released, continued(other.released));
            self.has_acquired |= other.has_acquired;
        }
    }

    pub(super) fn without_lent(mut self) -> Log {
        for touches in [&mut self.recent, &mut self.released] {
            touches.retain(|touch, _| touch.extent.serial.is_some());
        }
        self
    }

    /// The accesses that `wanted` chooses by whether they follow an acquire, and whether a release follows them.
    fn entries(&self, side: usize, wanted: impl Fn(bool, bool) -> bool) -> impl Iterator<Item = Entry> {
        let recent = self.recent.iter().map(|entry| (entry, false));
        let all = recent.chain(self.released.iter().map(|entry| (entry, true)));
        all.filter(move |((touch, _), is_released)| wanted(touch.follows_acquire, *is_released))
            .map(move |((&Touch { extent, access, .. }, &line), _)| Entry { extent, access, line, side })
    }

    /// Describes a write in one log that overlaps an access in the other, with no hand-over between them.
    pub(super) fn conflict(&self, right: &Log) -> Option<String> {
        [(false, false), (false, true), (true, false), (true, true)].into_iter().find_map(
            |(acquired, released)| {
                let mut entries: Vec<Entry> =
                    self.entries(0, |after, before| (after, before) == (acquired, released)).collect();
                if !entries.is_empty() {
                    entries
                        .extend(right.entries(1, |after, before| !(released && after || before && acquired)));
                }
                Log::overlap(entries)
            },
        )
    }

    fn overlap(mut entries: Vec<Entry>) -> Option<String> {
        entries.sort_unstable_by_key(|entry| (entry.extent, entry.access == Access::Read));
        // For each side, the read and the write that reach furthest so far.
        let mut furthest: [[Option<Entry>; 2]; 2] = [[None; 2]; 2];
        for entry in entries {
            let mut others = furthest[1 - entry.side].iter().flatten();
            let clashes = |other: &&Entry| {
                other.reaches(&entry) && [other.access, entry.access].contains(&Access::Write)
            };
            if let Some(other) = others.find(clashes) {
                let (left, right) = if entry.side == 0 { (&entry, other) } else { (other, &entry) };
                return Some(format!("{}, and {}", left.describe(), right.describe()));
            }
            let own = &mut furthest[entry.side][entry.access as usize];
            if own.is_none_or(|own| !own.reaches(&entry) || own.extent.end < entry.extent.end) {
                *own = Some(entry);
            }
        }
        None
    }
}
