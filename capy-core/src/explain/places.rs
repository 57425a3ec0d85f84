//! What a run touches, in the user's terms. A map, a set or a queue is one thing, whatever it is made of.
//! What a holder owns goes by where it is at the time: `bank(1).balance`, `g.Node#2.edges`.

use crate::machine::{Location, Part, Resource, ResourceKind, Run};

/// The holders that one name goes through. Past them, a thing goes by its own name.
const DEPTH: usize = 4;

pub struct Places<'r> {
    run: &'r Run,
}

fn is_shared(kind: &ResourceKind) -> bool {
    matches!(kind, ResourceKind::Channel | ResourceKind::Mutex | ResourceKind::Atomic)
}

impl<'r> Places<'r> {
    pub fn of(run: &'r Run) -> Places<'r> {
        Places { run }
    }

    /// The slot that has `resource` when `event` happens. A node, an arena or a mutex goes by one all its life.
    fn slot(&self, resource: usize, event: usize) -> Option<Location> {
        let Resource { places, kind, .. } = &self.run.resources[resource];
        let is_arena = |resource: usize| self.run.resources[resource].kind == ResourceKind::Arena;
        if is_shared(kind) {
            return places
                .iter()
                .filter_map(|(_, place)| *place)
                .find(|place| !self.run.resources[place.resource].is_inner);
        }
        let first: Location = places.first()?.1?;
        if *kind == ResourceKind::Arena || is_arena(first.resource) {
            return Some(first);
        }
        places[..places.partition_point(|(since, _)| *since <= event)].last()?.1
    }

    /// The collection or owner that `resource` is or belongs to, if the user cannot name its parts.
    fn whole(&self, resource: usize) -> Option<usize> {
        let is_library = |resource: &usize| {
            matches!(self.run.resources[*resource].kind, ResourceKind::Instance { is_library: true, .. })
        };
        let Resource { places, kind, .. } = &self.run.resources[resource];
        let mut holders = places.iter().filter_map(|(_, place)| Some(place.as_ref()?.resource));
        match kind {
            ResourceKind::Arena => holders.next().or(Some(resource)),
            _ if is_library(&resource) => Some(resource),
            _ => holders.find(is_library).or((*kind == ResourceKind::Set).then_some(resource)),
        }
    }

    /// Whether only the library knows what lies at `location`.
    pub fn is_opaque(&self, location: Location) -> bool {
        self.whole(location.resource).is_some()
    }

    pub fn name(&self, location: Location, event: usize) -> String {
        match self.whole(location.resource) {
            Some(whole) => self.resource(whole, event, DEPTH),
            None => self.run.part_of(self.resource(location.resource, event, DEPTH), location),
        }
    }

    fn resource(&self, resource: usize, event: usize, depth: usize) -> String {
        let is_visible = |slot: &Location| {
            let holder: &Resource = &self.run.resources[slot.resource];
            depth > 0 && (!holder.is_inner || holder.kind == ResourceKind::Arena)
        };
        let Some(slot) = self.slot(resource, event).filter(is_visible) else {
            return self.own_name(resource, event);
        };
        let holder: String =
            self.resource(self.whole(slot.resource).unwrap_or(slot.resource), event, depth - 1);
        match (&self.run.resources[slot.resource].kind, &self.run.resources[resource].kind, slot.part) {
            (ResourceKind::Arena, ResourceKind::Instance { class, .. }, Part::Slot(index)) => {
                format!("{holder}.{class}#{}", index + 1)
            }
            (ResourceKind::Mutex, ..) => holder,
            _ if self.is_opaque(slot) => format!("{holder}(…)"),
            _ => self.run.part_of(holder, slot),
        }
    }

    /// Mutexes and their like are numbered if they share a name, as it matters which of them is meant.
    fn own_name(&self, resource: usize, event: usize) -> String {
        let made: &Resource = &self.run.resources[resource];
        // A name that it got as an element says nothing of it before it was one.
        let is_early: bool =
            event < made.named && made.places.first().is_some_and(|(since, _)| *since <= made.named);
        let name: String = made
            .name
            .as_deref()
            .filter(|_| !is_early)
            .map_or_else(|| self.run.description(resource), From::from);
        if !is_shared(&made.kind) {
            return name;
        }
        let is_alike = |other: &&Resource| {
            other.kind == made.kind
                && other.name == made.name
                && (made.name.is_some() || other.span.line == made.span.line)
        };
        match self.run.resources.iter().filter(is_alike).count() {
            1 => name,
            _ => format!("{name}#{}", self.run.resources[..=resource].iter().filter(is_alike).count()),
        }
    }
}
