//! Variables, capabilities and capture sets.

use super::ClassId;
use std::cell::Cell;

/// A term, type or capture variable. A program binds each one once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);

impl Var {
    /// In a lock, whatever the function that the lock belongs to captures.
    pub const SELF: Var = Var(u32::MAX);

    /// In an expected type, a type or captures that inference has yet to find. Never in a term.
    pub const UNKNOWN: Var = Var(u32::MAX - 1);
    /// In the type of a field, the object that has the field. In a node's, the node's arena.
    pub const THIS: Var = Var(u32::MAX - 2);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Hands out variables in increasing order.
#[derive(Clone, Debug, Default)]
pub struct VarSupply(Cell<u32>);

impl VarSupply {
    pub fn fresh(&self) -> Var {
        let var: Var = self.peek();
        self.0.set(var.0 + 1);
        var
    }

    /// The next variable: every one made so far is less.
    pub fn peek(&self) -> Var {
        Var(self.0.get())
    }
}

/// How a capability is used. Each mode allows those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Mode {
    Read,
    Write,
    Consume,
}

impl Mode {
    /// The mode of an element once its set is qualified by `self`. A consume never passes for a read.
    pub fn qualify(self, element: Mode) -> Mode {
        match (self, element) {
            (Mode::Consume, _) | (_, Mode::Consume) => Mode::Consume,
            _ => self.min(element),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Field {
    pub class: ClassId,
    pub index: usize,
}

/// A variable and the fields selected from it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Path {
    pub var: Var,
    pub fields: Vec<Field>,
}

impl Path {
    pub fn of(var: Var) -> Path {
        Path { var, fields: Vec::new() }
    }

    #[must_use]
    pub fn select(&self, fields: &[Field]) -> Path {
        Path { var: self.var, fields: [&self.fields, fields].concat() }
    }

    /// The first two fields at which two paths from one variable part.
    pub fn fork(&self, other: &Path) -> Option<(Field, Field)> {
        let mut pairs = self.fields.iter().copied().zip(other.fields.iter().copied());
        pairs.find(|(left, right)| left != right).filter(|_| self.var == other.var)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Capability {
    pub path: Path,
    pub mode: Mode,
}

impl Capability {
    pub fn new(var: Var, mode: Mode) -> Capability {
        Capability { path: Path::of(var), mode }
    }

    pub fn var(&self) -> Var {
        self.path.var
    }

    #[must_use]
    pub fn qualified(&self, mode: Mode) -> Capability {
        Capability { path: self.path.clone(), mode: mode.qualify(self.mode) }
    }
}

/// A set of capabilities: sorted, with each path once, at its strongest mode.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Captures(Vec<Capability>);

impl Captures {
    pub const EMPTY: Captures = Captures(Vec::new());

    pub fn of(var: Var, mode: Mode) -> Captures {
        Captures(vec![Capability::new(var, mode)])
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> std::slice::Iter<'_, Capability> {
        self.0.iter()
    }

    pub fn insert(&mut self, new: Capability) {
        if self.0.last().is_none_or(|last| last.path.var.0 < new.path.var.0) {
            return self.0.push(new);
        }
        match self.0.binary_search_by(|old| old.path.cmp(&new.path)) {
            Ok(at) => self.0[at].mode = self.0[at].mode.max(new.mode),
            Err(at) => self.0.insert(at, new),
        }
    }

    pub fn add(&mut self, other: &Captures) {
        for capability in &other.0 {
            self.insert(capability.clone());
        }
    }

    #[must_use]
    pub fn union(&self, other: &Captures) -> Captures {
        let mut union: Captures = self.clone();
        union.add(other);
        union
    }

    #[must_use]
    pub fn qualified(&self, mode: Mode) -> Captures {
        Captures(self.0.iter().map(|capability| capability.qualified(mode)).collect())
    }

    /// Whether an element is `capability` or a prefix of it, at a mode that allows it.
    pub fn covers(&self, capability: &Capability) -> bool {
        let Path { var, fields } = &capability.path;
        let start: usize = self.0.partition_point(|element| element.path.var.0 < var.0);
        let mut same_var = self.0[start..].iter().take_while(|element| element.path.var == *var);
        same_var.any(|element| element.mode >= capability.mode && fields.starts_with(&element.path.fields))
    }

    pub fn has_mode(&self, mode: Mode) -> bool {
        self.0.iter().any(|capability| capability.mode == mode)
    }

    pub fn is_all(&self, mode: Mode) -> bool {
        self.0.iter().all(|capability| capability.mode == mode)
    }
}

impl From<Capability> for Captures {
    fn from(capability: Capability) -> Captures {
        Captures(vec![capability])
    }
}

impl FromIterator<Capability> for Captures {
    fn from_iter<I: IntoIterator<Item = Capability>>(capabilities: I) -> Captures {
        let mut set: Captures = Captures::EMPTY;
        capabilities.into_iter().for_each(|capability| set.insert(capability));
        set
    }
}

impl<'a> IntoIterator for &'a Captures {
    type Item = &'a Capability;
    type IntoIter = std::slice::Iter<'a, Capability>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}
