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

/// The first line to make each access.
#[derive(Default)]
pub struct Log(HashMap<(Extent, Access), Line>);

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
            self.0.entry((extent, access)).or_insert(line);
        }
    }

    pub(super) fn absorb(&mut self, mut other: Log) {
        if other.0.len() > self.0.len() {
            std::mem::swap(self, &mut other);
        }
        self.0.extend(other.0);
    }

    pub(super) fn without_lent(mut self) -> Log {
        self.0.retain(|(extent, _), _| extent.serial.is_some());
        self
    }

    /// Describes a write in one log that overlaps an access in the other.
    pub(super) fn conflict(&self, right: &Log) -> Option<String> {
        let mut entries: Vec<Entry> = Vec::new();
        for (side, log) in [self, right].into_iter().enumerate() {
            entries.extend(log.0.iter().map(|(&(extent, access), &line)| Entry {
                extent,
                access,
                line,
                side,
            }));
        }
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
