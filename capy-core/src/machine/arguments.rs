//! Type arguments at run time. What one names is no part of the object that holds it, and is not printed.

use super::footprint::Footprint;
use super::step::At;
use super::value::{Binding, TypeArgument};
use super::world::World;
use crate::calculus::{Mode, Shape, Type, Var};

/// Whether a value of `ty` may hold a capability, an `own` element or a node.
pub fn is_tracked(ty: &Type, variable_is_tracked: &dyn Fn(Var) -> bool) -> bool {
    let mut is_marked = |part: &Type| match part.shape {
        Shape::Var(var) => variable_is_tracked(var),
        _ => part.owned().is_some(),
    };
    !ty.is_pure() || ty.any_part(&mut is_marked) || !ty.homes().is_empty()
}

impl World<'_> {
    /// What the type variable `var` stands for in `scope`.
    fn bound_type(&self, scope: usize, var: Var) -> Option<&TypeArgument> {
        match self.store.lookup(scope, var)? {
            Binding::Type(argument) => Some(argument),
            _ => None,
        }
    }

    pub fn stands_for_tracked(&self, scope: usize, var: Var) -> bool {
        self.bound_type(scope, var).is_some_and(|argument| argument.is_tracked)
    }

    pub fn type_arguments(&self, at: At, types: &[Type]) -> Vec<TypeArgument> {
        types.iter().map(|ty| self.type_argument(at.scope, ty)).collect()
    }

    fn type_argument(&self, scope: usize, ty: &Type) -> TypeArgument {
        let element: &Type = ty.owned().unwrap_or(ty);
        let is_tracked: bool = is_tracked(element, &|var| self.stands_for_tracked(scope, var));
        let names: Option<Footprint> = if is_tracked { self.named(scope, element) } else { None };
        TypeArgument { is_own: ty.owned().is_some(), is_tracked, names }
    }

    /// What a value of `ty` may itself be an alias of.
    fn named(&self, scope: usize, ty: &Type) -> Option<Footprint> {
        let inner: Vec<Option<Footprint>> = match &ty.shape {
            Shape::Tuple(parts) => parts.iter().map(|part| self.named(scope, part)).collect(),
            Shape::Var(var) => vec![self.bound_type(scope, *var).and_then(|argument| argument.names.clone())],
            _ => Vec::new(),
        };
        let outer = (!ty.captures.is_empty()).then(|| self.footprint(&ty.captures, scope, Mode::Write));
        inner.into_iter().flatten().chain(outer).reduce(|all, more| all.union(&more))
    }
}
