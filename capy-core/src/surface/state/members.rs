//! The names behind a `.`: the members of each class, and those that it inherits.

use super::entity::ItemId;
use crate::calculus::ClassId;
use crate::span::Name;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Clone, Copy)]
pub struct Member {
    pub kind: MemberKind,
    pub is_private: bool,
}

#[derive(Clone, Copy)]
pub enum MemberKind {
    Field(usize),
    Class(ClassId),
    /// A plain one is marked neither `update` nor `consume`.
    Method {
        item: ItemId,
        is_plain: bool,
        slot: Option<usize>,
    },
    Invalid,
}

#[derive(Default)]
pub struct Members {
    classes: FxHashMap<ClassId, Declared>,
}

#[derive(Default)]
struct Declared {
    parent: Option<ClassId>,
    members: BTreeMap<Rc<str>, Member>,
}

impl Members {
    /// `false` if the class has a member of this name already, which then stays.
    pub fn declare(&mut self, class: ClassId, name: &Name, member: Member) -> bool {
        let is_new: bool = self.own(class, &name.text).is_none();
        if is_new {
            self.classes.entry(class).or_default().members.insert(name.text.clone(), member);
        }
        is_new
    }

    pub fn set_parent(&mut self, class: ClassId, parent: ClassId) {
        self.classes.entry(class).or_default().parent = Some(parent);
    }

    pub fn parent(&self, class: ClassId) -> Option<ClassId> {
        self.classes.get(&class)?.parent
    }

    /// `class`, and then each trait above it.
    pub fn ancestry(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |class| self.parent(*class))
    }

    /// The member that `class` itself declares.
    pub fn own(&self, class: ClassId, name: &str) -> Option<&Member> {
        self.classes.get(&class)?.members.get(name)
    }

    /// The nearest member of this name, and the class that declares it. A private one is not inherited.
    pub fn find(&self, class: ClassId, name: &str) -> Option<(ClassId, Member)> {
        let mut candidates = self.ancestry(class).filter_map(|owner| Some((owner, *self.own(owner, name)?)));
        candidates.find(|(owner, member)| *owner == class || !member.is_private)
    }

    pub fn names(&self, class: ClassId) -> impl Iterator<Item = &str> {
        let owners = self.ancestry(class).filter_map(|owner| self.classes.get(&owner));
        owners.flat_map(|owner| owner.members.keys()).map(|name| &**name)
    }
}
