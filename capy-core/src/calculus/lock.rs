//! Locks: what a function's body assumes, and each call must prove.

use super::{Bound, Captures, Mode, Object, Packed, Shape, Signature, Substitution, Type, Var};
use std::rc::Rc;

/// The paper's `[Ψ, Φ]`. Its sets may mention `Var::SELF`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lock {
    /// No two of these interfere.
    pub separate: Vec<Captures>,
    /// Each of these only reads.
    pub read_only: Vec<Captures>,
}

impl Lock {
    pub fn is_trivial(&self) -> bool {
        self.separate.len() < 2 && self.read_only.is_empty()
    }

    pub fn sets(&self) -> impl Iterator<Item = &Captures> {
        self.separate.iter().chain(&self.read_only)
    }

    /// The lock of a function that captures `captures`.
    #[must_use]
    pub fn of_function(&self, captures: &Captures) -> Lock {
        let own: Substitution =
            Substitution { captures: vec![(Var::SELF, captures.clone())], ..Substitution::default() };
        self.map(|set| own.set(set))
    }

    #[must_use]
    pub fn map(&self, mut change: impl FnMut(&Captures) -> Captures) -> Lock {
        let separate: Vec<Captures> = self.separate.iter().map(&mut change).collect();
        Lock { separate, read_only: self.read_only.iter().map(change).collect() }
    }
}

impl Signature {
    /// The translation of a function type: its lock keeps each capture parameter apart from
    /// the others, and from everything else that the function captures or its type names.
    #[must_use]
    pub fn locked(&self) -> Signature {
        let mut locked: Signature = self.clone();
        locked.types.iter_mut().for_each(|param| param.bound = param.bound.locked());
        locked.params.iter_mut().for_each(|param| param.ty = param.ty.locked());
        locked.result = self.result.locked();
        locked.lock = Lock::default();
        if self.may_overlap {
            return locked;
        }
        for param in &mut locked.captures {
            let mode: Mode = if param.role.is_owned() { Mode::Consume } else { Mode::Write };
            locked.lock.separate.push(Captures::of(param.var, mode));
            if param.bound == Bound::ReadOnly {
                param.bound = Bound::Top;
                locked.lock.read_only.push(Captures::of(param.var, Mode::Write));
            }
        }
        if !self.captures.is_empty() {
            locked.lock.separate.push(self.spine().union(&Captures::of(Var::SELF, Mode::Write)));
        }
        locked
    }
}

impl Packed {
    #[must_use]
    pub fn locked(&self) -> Packed {
        Packed { witnesses: self.witnesses.clone(), ty: self.ty.locked() }
    }
}

impl Type {
    /// This type with a lock on each function type in it.
    #[must_use]
    pub fn locked(&self) -> Type {
        let all = |types: &[Type]| -> Rc<[Type]> { types.iter().map(Type::locked).collect() };
        let shape: Shape = match &self.shape {
            Shape::Tuple(parts) => Shape::Tuple(all(parts)),
            Shape::List(element) => Shape::List(Rc::new(element.locked())),
            Shape::Object(object) => Shape::Object(Object { args: all(&object.args), ..*object }),
            Shape::Function(signature) => Shape::Function(Rc::new(signature.locked())),
            shape => shape.clone(),
        };
        Type { shape, captures: self.captures.clone() }
    }
}
