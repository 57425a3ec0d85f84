//! The `var`s that own their value, and the value that each has at the current point.

use super::entity::OwnerId;
use crate::calculus::{Type, Var};
use crate::span::Name;

#[derive(Clone)]
pub struct Owner {
    pub name: Name,
    /// Without its outer captures.
    pub ty: Type,
    /// Where its value waits while control flow joins.
    pub slot: Var,
    pub held: Held,
}

#[derive(Clone, Copy)]
pub struct Held {
    pub value: Var,
    /// A cell that closures read along with the value, and that the next assignment frees.
    pub token: Option<Var>,
}

#[derive(Default)]
pub struct Owners(Vec<Owner>);

impl Owners {
    pub fn add(&mut self, owner: Owner) -> OwnerId {
        self.0.push(owner);
        OwnerId(self.0.len() - 1)
    }

    /// Every one so far is less than this.
    pub fn next(&self) -> OwnerId {
        OwnerId(self.0.len())
    }

    pub fn get(&self, id: OwnerId) -> &Owner {
        &self.0[id.0]
    }

    pub fn rebind(&mut self, id: OwnerId, held: Held) {
        self.0[id.0].held = held;
    }
}
