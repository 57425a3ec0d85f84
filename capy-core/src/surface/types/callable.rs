//! What can be called, and what a call of it leaves to infer.

use super::solve::{Problem, Slot, Unknown, UnknownKind};
use crate::calculus::{Callee, Captures, Role, Signature, Substitution, Type, Var};
use crate::span::Span;
use crate::surface::state::entity::ItemId;
use crate::surface::state::uses::Action;
use std::rc::Rc;

/// A function value, `def`, method, constructor or primitive.
#[derive(Clone)]
pub struct Callable {
    pub callee: Callee,
    pub signature: Rc<Signature>,
    pub captures: Captures,
    /// How errors refer to it.
    pub description: Rc<str>,
    /// A method's first argument.
    pub receiver: Option<(Var, Span)>,
    /// The length of each parameter list after the receiver.
    pub lists: Vec<usize>,
    /// How many of the first type parameters are its class's, which nobody writes.
    pub class_types: usize,
    /// The definition of the library that it is.
    pub library: Option<ItemId>,
}

/// Bracket arguments, by the position of their parameter. Those that are missing are inferred.
#[derive(Clone, Default)]
pub struct Generics {
    pub types: Vec<Option<Type>>,
    pub captures: Vec<Captures>,
}

impl Callable {
    pub fn passing(&self) -> Action {
        Action::Pass(self.description.clone())
    }

    #[must_use]
    pub fn on(self, receiver: Var, span: Span) -> Callable {
        Callable { receiver: Some((receiver, span)), ..self }
    }
}

/// The unknowns of a call, in the order of the signature's capture parameters.
pub fn problem(signature: &Signature, generics: &Generics, substitution: Substitution) -> Problem {
    let unknowns = signature.captures.iter().enumerate().map(|(at, param)| {
        match (param.role, generics.captures.get(at)) {
            (Role::Explicit, Some(given)) => {
                Unknown { start: given.clone(), ..Unknown::new(param.var, UnknownKind::Given) }
            }
            (Role::Owned(position), _) => Unknown { param: Some(position), ..Unknown::owned(param.var) },
            (role, _) => Unknown { param: role.param(), ..Unknown::new(param.var, UnknownKind::Lent) },
        }
    });
    Problem { unknowns: unknowns.collect(), substitution }
}

/// Whether a callee can keep nothing of the argument at `position`: neither its result nor the inside of a parameter names that `any`.
pub fn is_only_lent(signature: &Signature, position: usize) -> bool {
    let own: &Captures = &signature.params[position].ty.captures;
    let mut anys = signature.captures.iter().filter(|any| any.role == Role::Borrowed(position));
    let Some(any) = anys.find(|any| own.iter().any(|element| element.var() == any.var)) else { return false };
    let inner = signature.params.iter().map(|param| param.ty.stripped());
    !inner
        .chain([signature.result.ty.clone()])
        .any(|ty| ty.mentions().iter().any(|element| element.var() == any.var))
}

pub fn slots<'s>(signature: &'s Signature, values: &[(Var, Span)]) -> Vec<Slot<'s>> {
    let pairs = signature.params.iter().zip(values);
    pairs
        .map(|(param, (value, span))| Slot {
            value: *value,
            pattern: &param.ty,
            param: Some(param.var),
            span: *span,
        })
        .collect()
}
