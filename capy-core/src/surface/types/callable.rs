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
    /// The owner and the name that it has in the library, and whether its arguments may overlap.
    pub origin: Option<(&'static str, Rc<str>, bool)>,
    /// Whether it is the owning form of a primitive or a case, whose last type argument becomes `own`.
    pub is_owning: bool,
    /// The node of a node's method, whose receiver is the node's owner.
    pub node: Option<Var>,
}

/// Bracket arguments, by the position of their parameter. Those that are missing are inferred.
#[derive(Clone, Default)]
pub struct Generics {
    pub types: Vec<Option<Type>>,
    pub captures: Vec<Captures>,
}

impl Callable {
    /// A function that captures nothing, and is no method.
    pub fn new(
        callee: Callee,
        signature: Rc<Signature>,
        description: Rc<str>,
        lists: Vec<usize>,
    ) -> Callable {
        let (receiver, library, origin, node) = Default::default();
        let captures: Captures = Captures::EMPTY;
        Callable {
            callee,
            signature,
            captures,
            description,
            receiver,
            lists,
            class_types: 0,
            library,
            origin,
            is_owning: false,
            node,
        }
    }

    /// The arguments that stand before the written ones.
    pub fn leading(&self) -> impl Iterator<Item = (Var, Span)> {
        self.receiver.into_iter().chain(self.node.zip(self.receiver.map(|(_, span)| span)))
    }

    /// Whether it is one of the library's parallel loops.
    pub fn is_parallel_loop(&self) -> bool {
        self.origin.as_ref().is_some_and(|(_, name, _)| name.starts_with("par"))
    }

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
