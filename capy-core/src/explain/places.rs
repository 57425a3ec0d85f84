//! What a run touches, in the user's terms. A map, a set or a queue is one thing, whatever it is made of.

use crate::machine::{Action, Location, Part, ResourceKind, Run};
use std::collections::HashMap;

pub struct Places<'r> {
    run: &'r Run,
    /// For each resource whose parts the user cannot name, the collection that it is or belongs to.
    wholes: HashMap<usize, usize>,
}

impl<'r> Places<'r> {
    /// The library announces a collection once it has made all of it, and never announces the parts.
    pub fn of(run: &'r Run) -> Places<'r> {
        let mut wholes: HashMap<usize, usize> = HashMap::new();
        let mut unannounced: Vec<Vec<usize>> = vec![Vec::new(); run.threads.len()];
        for event in &run.events {
            let Action::Alloc(Location { resource, .. }) = event.action else { continue };
            let made: &mut Vec<usize> = &mut unannounced[event.thread];
            if event.is_inner {
                made.extend((!run.resources[resource].is_inner).then_some(resource));
                continue;
            }
            let position: Option<usize> = made.iter().position(|known| *known == resource);
            match (&run.resources[resource].kind, position.map(|at| made.remove(at))) {
                (ResourceKind::Instance { fields, .. }, Some(_)) => {
                    let parts = made.drain(made.len().saturating_sub(fields.len())..);
                    wholes.extend(parts.chain([resource]).map(|part| (part, resource)));
                }
                (ResourceKind::Set, _) => drop(wholes.insert(resource, resource)),
                _ => {}
            }
        }
        Places { run, wholes }
    }

    /// Whether only the library knows what lies at `location`.
    pub fn is_opaque(&self, location: Location) -> bool {
        self.wholes.contains_key(&location.resource)
    }

    pub fn name(&self, location: Location) -> String {
        let whole =
            self.wholes.get(&location.resource).map(|&resource| Location { resource, part: Part::Whole });
        self.run.name_of(whole.unwrap_or(location))
    }
}
