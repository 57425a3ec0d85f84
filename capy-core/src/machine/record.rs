//! Turns the state at the end of a run into its record.

use super::schedule::Choice;
use super::step::{Step, Stop};
use super::trace::{Ending, Resource, ResourceKind, Run};
use super::value::{Answer, Mutable, State};
use super::world::World;
use crate::calculus::{Class, Constructor};

impl World<'_> {
    pub fn finish(mut self, result: Step<Answer>, choices: Vec<Choice>) -> Run {
        let ending: Ending = match result.and_then(|answer| self.display(answer.value)) {
            Ok(shown) => Ending::Value(shown),
            Err(Stop::Panic(panic)) => Ending::Panic(panic),
            Err(Stop::Exit(..)) => Ending::NotRunnable,
            Err(Stop::Halt(ending)) => ending,
        };
        let resources: Vec<Resource> = self.store.mutables.iter().map(|made| self.resource(made)).collect();
        Run { ending, events: self.events, threads: self.threads, resources, choices }
    }

    fn resource(&self, made: &Mutable) -> Resource {
        let kind: ResourceKind = match made.constructor {
            Constructor::Ref | Constructor::Own | Constructor::Slot => ResourceKind::Cell,
            Constructor::Arena => ResourceKind::Arena,
            Constructor::Channel => ResourceKind::Channel,
            Constructor::Mutex => ResourceKind::Mutex,
            Constructor::Atomic => ResourceKind::Atomic,
            Constructor::Array => ResourceKind::Array,
            Constructor::Buffer => ResourceKind::Buffer,
            Constructor::Set => ResourceKind::Set,
            Constructor::Class(class) => {
                let Class { name, fields, .. } = &self.program.classes[class.0];
                let fields = fields.iter().map(|field| field.name.text.clone());
                ResourceKind::Instance {
                    class: name.text.clone(),
                    fields: fields.collect(),
                    is_library: name.span.is_library(),
                }
            }
        };
        Resource {
            name: made.name.clone(),
            named: made.named,
            kind,
            span: made.span,
            is_live: !matches!(made.state, State::Dead(_)),
            is_inner: made.is_inner,
            places: made.places.clone(),
            contents: made.slots.iter().map(|value| self.store.scalar(*value)).collect(),
        }
    }
}
