//! What can be named here.

use super::Generator;
use super::shapes::{Access, Shape};

/// A name, or something selected or read from one.
#[derive(Clone, Debug)]
pub struct Place {
    pub text: String,
    /// The longest part of `text` that a capture set can name.
    pub capability: String,
    pub shape: Shape,
    pub kind: Kind,
    pub access: Access,
    /// Whether this very name was given away. Its aliases know nothing of it.
    pub is_spent: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Val,
    Var,
    /// A `var` that owns its value.
    Owning,
    /// Can only be called.
    Method,
    /// The same, and takes a capture argument.
    Generic,
}

impl Place {
    pub fn new(name: &str, shape: Shape, kind: Kind, access: Access) -> Place {
        Place { text: name.to_owned(), capability: name.to_owned(), shape, kind, access, is_spent: false }
    }

    pub fn is_value(&self) -> bool {
        matches!(self.kind, Kind::Val | Kind::Var | Kind::Owning)
    }

    fn is_capability(&self) -> bool {
        self.kind == Kind::Var || self.shape.is_tracked()
    }

    /// A value that is reached through this one.
    pub fn part(&self, text: String, shape: &Shape) -> Place {
        Place { text, shape: shape.clone(), kind: Kind::Val, ..self.clone() }
    }
}

impl Generator {
    /// Brings `place` into scope, with all that can be selected from it.
    pub(super) fn declare(&mut self, place: Place) {
        let parts: Vec<Place> = self.parts(&place);
        self.scope.push(place);
        parts.into_iter().for_each(|part| self.declare(part));
    }

    pub(super) fn parts(&self, place: &Place) -> Vec<Place> {
        let text: &str = &place.text;
        match &place.shape {
            Shape::Pair(first, second) => {
                vec![place.part(format!("{text}._1"), first), place.part(format!("{text}._2"), second)]
            }
            Shape::Ref(content) if content.is_tracked() => vec![place.part(format!("read({text})"), content)],
            Shape::Object(class) => self.classes[*class].members(place),
            Shape::Kit(kit, item) => kit.parts(place, item),
            _ => Vec::new(),
        }
    }

    /// Runs `inner`, and forgets what it declared.
    pub(super) fn scoped<T>(&mut self, inner: impl FnOnce(&mut Generator) -> T) -> T {
        let (places, capture_params): (usize, usize) = (self.scope.len(), self.capture_params.len());
        let result: T = inner(self);
        self.scope.truncate(places);
        self.capture_params.truncate(capture_params);
        result
    }

    /// Runs `inner` for one of several paths, and forgets what it gave away.
    pub(super) fn aside<T>(&mut self, inner: impl FnOnce(&mut Generator) -> T) -> T {
        let before: Vec<Place> = self.scope.clone();
        let result: T = inner(self);
        self.scope = before;
        result
    }

    /// Picks a place that `fits`. Usually its declaration allows `access`, and recent ones are likelier.
    pub(super) fn place(&mut self, access: Access, fits: impl Fn(&Place) -> bool) -> Option<Place> {
        let is_reckless: bool = self.tape.chance(4);
        let is_sensible = |place: &Place| is_reckless || place.access >= access && !place.is_spent;
        let candidates: Vec<&Place> =
            self.scope.iter().rev().filter(|place| fits(place) && is_sensible(place)).collect();
        let reach: usize = if self.tape.chance(60) { candidates.len() } else { candidates.len().min(3) };
        let place: Place = self.tape.any_of(&candidates[..reach])?.clone();
        if place.is_capability() {
            self.mentions.push(place.capability.clone());
        }
        if place.capability.contains('.') {
            self.constructs.insert("path");
        }
        if access == Access::Own {
            self.spend(&place);
        }
        Some(place)
    }

    pub(super) fn spend(&mut self, place: &Place) {
        let root =
            |place: &Place| -> Option<String> { place.capability.split('.').next().map(str::to_owned) };
        self.scope
            .iter_mut()
            .filter(|other| root(other) == root(place))
            .for_each(|other| other.is_spent = true);
    }

    /// All that a capture set can name here.
    pub(super) fn capabilities(&self) -> Vec<String> {
        let places = self.scope.iter().rev().filter(|place| place.is_capability());
        let mut names: Vec<String> = places.map(|place| place.capability.clone()).collect();
        names.dedup();
        names
    }

    /// The capabilities in scope that the text has named since there were `start` mentions.
    pub(super) fn mentioned_since(&self, start: usize) -> Vec<String> {
        let mut names: Vec<String> = self.capabilities();
        names.retain(|name| self.mentions[start..].contains(name));
        names
    }

    /// Waits for each thread that was declared at or after this position, so that none outlives the program.
    pub(super) fn joins(&self, start: usize) -> Vec<String> {
        let threads = self.scope[start..].iter().filter(|place| place.shape == Shape::Thread);
        threads.map(|thread| format!("{}.join()", thread.text)).collect()
    }
}
