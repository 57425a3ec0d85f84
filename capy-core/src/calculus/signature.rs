//! Function types. One signature fuses the paper's type, capture, term and consumer arrows with their lock.

use super::{Captures, Lock, Mode, Shape, Substitution, Type, Var, VarSupply};
use std::rc::Rc;

/// `[types][captures](params) [lock] result`; each part may mention those before it.
///
/// The type of a value has either `params` and implicit `captures`, or generics alone (`[T] -> U`).
/// Only a `def`, method, constructor or primitive has both, and those are only ever called directly.
#[derive(Clone, Debug, PartialEq)]
pub struct Signature {
    pub types: Vec<TypeParam>,
    pub captures: Vec<CaptureParam>,
    pub params: Vec<Param>,
    pub lock: Lock,
    pub result: Packed,
    /// What its types named before a tracked type argument went into them. `None` if none has.
    pub named: Option<Rc<Named>>,
    /// Its arguments may overlap, so the translation gives it no lock. Only in the library.
    pub may_overlap: bool,
}

/// Generic code knows nothing of what a type argument names, so no call is charged for that, and no lock
/// keeps it apart. A function that uses it must capture it. This is Scala's boxing.
#[derive(Clone, Debug, PartialEq)]
pub struct Named {
    pub domain: Captures,
    pub spine: Captures,
}

impl Named {
    pub fn map(&self, mut change: impl FnMut(&Captures) -> Captures) -> Rc<Named> {
        Rc::new(Named { domain: change(&self.domain), spine: change(&self.spine) })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct TypeParam {
    pub var: Var,
    pub name: Rc<str>,
    pub bound: Type,
}

impl TypeParam {
    pub fn as_type(&self) -> Type {
        Type::pure(Shape::Var(self.var))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct CaptureParam {
    pub var: Var,
    /// For an `any`, the name of its parameter.
    pub name: Rc<str>,
    pub bound: Bound,
    pub role: Role,
}

impl CaptureParam {
    /// As it stands among the arguments of a class.
    pub fn as_argument(&self) -> Type {
        let mode: Mode = if self.bound == Bound::ReadOnly { Mode::Read } else { Mode::Write };
        Type::TOP.capturing(&Captures::of(self.var, mode))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Bound {
    Top,
    /// `<: ro`. The translation turns it into an entry of the lock.
    ReadOnly,
    Set(Captures),
}

/// Where a capture parameter comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Written in brackets.
    Explicit,
    /// An `any` of the parameter at this position.
    Borrowed(usize),
    /// An `any` of the `consume` parameter at this position: the witness of the paper's consumer.
    Owned(usize),
}

impl Role {
    pub fn is_owned(self) -> bool {
        matches!(self, Role::Owned(_))
    }

    /// The position of the parameter whose `any` this is.
    pub fn param(self) -> Option<usize> {
        match self {
            Role::Explicit => None,
            Role::Borrowed(position) | Role::Owned(position) => Some(position),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Param {
    pub var: Var,
    /// Empty if it has none.
    pub name: Rc<str>,
    pub ty: Type,
    pub consume: bool,
}

/// `∃ witnesses. ty`: a result, with one variable for each of its `fresh`es.
#[derive(Clone, Debug, PartialEq)]
pub struct Packed {
    pub witnesses: Vec<Var>,
    pub ty: Type,
}

impl Packed {
    /// `∃ c. ty^{c}`
    pub fn fresh(ty: &Type, supply: &VarSupply) -> Packed {
        let witness: Var = supply.fresh();
        Packed { witnesses: vec![witness], ty: ty.capturing(&Captures::of(witness, Mode::Write)) }
    }
}

impl From<Type> for Packed {
    fn from(ty: Type) -> Packed {
        Packed { witnesses: Vec::new(), ty }
    }
}

impl Signature {
    /// A function of no parameters.
    pub fn returning(result: Packed) -> Signature {
        Signature {
            types: Vec::new(),
            captures: Vec::new(),
            params: Vec::new(),
            lock: Lock::default(),
            result,
            named: None,
            may_overlap: false,
        }
    }

    pub fn is_generic(&self) -> bool {
        !self.types.is_empty() || self.explicit_captures().next().is_some()
    }

    /// The capture parameters in brackets, which stand before the `any`s.
    pub fn explicit_captures(&self) -> impl Iterator<Item = &CaptureParam> {
        self.captures.iter().filter(|param| param.role == Role::Explicit)
    }

    /// The type, capture and term variables that it binds.
    pub fn binders(&self) -> impl Iterator<Item = Var> {
        let types = self.types.iter().map(|param| param.var);
        types
            .chain(self.captures.iter().map(|param| param.var))
            .chain(self.params.iter().map(|param| param.var))
    }

    /// The outer capabilities that the parameters' types name. A call uses them all.
    pub fn domain(&self) -> Captures {
        match &self.named {
            Some(named) => named.domain.clone(),
            None => self.free_in(self.params.iter().map(|param| &param.ty)),
        }
    }

    /// What every call is charged for, whatever the outer type variables come to stand for.
    /// A scalar captures nothing, so `T^{a}` no longer names `a` once `T` is one.
    pub fn lasting_domain(&self, supply: &VarSupply) -> Captures {
        let domain: Captures = self.domain();
        if domain.is_empty() || self.named.is_some() {
            return domain;
        }
        let mut scalars: Substitution = Substitution::default();
        self.any_part(&mut |part| {
            if let Shape::Var(var) = part.shape {
                scalars.types.push((var, Type::UNIT));
            }
            false
        });
        scalars.signature(self, supply).domain()
    }

    /// The outer capabilities that the parameters' types and the result name.
    pub fn spine(&self) -> Captures {
        match &self.named {
            Some(named) => named.spine.clone(),
            None => self.free_in(self.params.iter().map(|param| &param.ty).chain([&self.result.ty])),
        }
    }

    fn free_in<'a>(&self, types: impl Iterator<Item = &'a Type>) -> Captures {
        let mut free: Captures = Captures::EMPTY;
        for ty in types {
            for capability in &ty.named_captures() {
                let var: Var = capability.var();
                if !self.result.witnesses.contains(&var) && !self.binders().any(|binder| binder == var) {
                    free.insert(capability.clone());
                }
            }
        }
        free
    }
}
