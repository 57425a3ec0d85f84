//! Walks over everything in a type.

use super::{Bound, Captures, Object, Shape, Signature, Type, Var};
use crate::limits::{TYPE_DEPTH, TYPE_SIZE};
use std::rc::Rc;

/// How a capture set stands in its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// A larger set there gives a supertype.
    Covariant,
    /// In a parameter or a type argument.
    Invariant,
    /// In a bound or a lock, where it describes no value.
    Constraint,
}

#[derive(Clone, Copy, Debug)]
pub struct Site<'a> {
    pub place: Place,
    binders: &'a [Var],
}

impl Site<'_> {
    /// Whether `var` is bound outside the type that is being walked.
    pub fn is_free(&self, var: Var) -> bool {
        var != Var::SELF && !self.binders.contains(&var)
    }
}

struct Rewriter<'f> {
    binders: Vec<Var>,
    change: &'f mut dyn FnMut(&Captures, Site<'_>) -> Captures,
}

impl Rewriter<'_> {
    fn set(&mut self, set: &Captures, place: Place) -> Captures {
        if set.is_empty() {
            Captures::EMPTY
        } else {
            (self.change)(set, Site { place, binders: &self.binders })
        }
    }

    fn ty(&mut self, ty: &Type, place: Place) -> Type {
        let captures: Captures = self.set(&ty.captures, place);
        let inner: Place = if place == Place::Constraint { place } else { Place::Invariant };
        let shape: Shape = match &ty.shape {
            shape if !ty.has_inner_sets() => shape.clone(),
            Shape::Tuple(parts) => Shape::Tuple(parts.iter().map(|part| self.ty(part, place)).collect()),
            Shape::List(element) => Shape::List(Rc::new(self.ty(element, place))),
            Shape::Object(object) => Shape::Object(Object {
                args: object.args.iter().map(|arg| self.ty(arg, inner)).collect(),
                ..*object
            }),
            Shape::Function(signature) => Shape::Function(Rc::new(self.signature(signature, place, inner))),
            shape => shape.clone(),
        };
        Type { shape, captures }
    }

    fn signature(&mut self, old: &Signature, place: Place, inner: Place) -> Signature {
        let outer: usize = self.binders.len();
        self.binders.extend(old.binders().chain(old.result.witnesses.iter().copied()));
        let mut new: Signature = old.clone();
        for param in &mut new.types {
            param.bound = self.ty(&param.bound, Place::Constraint);
        }
        for param in &mut new.captures {
            if let Bound::Set(bound) = &mut param.bound {
                *bound = self.set(bound, Place::Constraint);
            }
        }
        for param in &mut new.params {
            param.ty = self.ty(&param.ty, inner);
        }
        new.lock = old.lock.map(|set| self.set(set, Place::Constraint));
        new.named = old.named.as_ref().map(|named| named.map(|set| self.set(set, Place::Constraint)));
        new.result.ty = self.ty(&old.result.ty, place);
        self.binders.truncate(outer);
        new
    }
}

impl Type {
    /// This type with `change` applied to each capture set that is not empty. Binders keep their names.
    pub fn rewrite(&self, change: &mut dyn FnMut(&Captures, Site<'_>) -> Captures) -> Type {
        Rewriter { binders: Vec::new(), change }.ty(self, Place::Covariant)
    }

    /// Whether a capture set or a binder may stand below the outermost one.
    fn has_inner_sets(&self) -> bool {
        let tracked = |ty: &Type| -> bool { !ty.captures.is_empty() || ty.has_inner_sets() };
        match &self.shape {
            Shape::Tuple(args) | Shape::Object(Object { args, .. }) => args.iter().any(tracked),
            Shape::List(element) => tracked(element),
            Shape::Function(_) => true,
            _ => false,
        }
    }

    fn free_captures(&self, with_constraints: bool) -> Captures {
        if !self.has_inner_sets() {
            return self.captures.clone();
        }
        let mut free: Captures = Captures::EMPTY;
        self.rewrite(&mut |set, site| {
            if with_constraints || site.place != Place::Constraint {
                set.iter()
                    .filter(|element| site.is_free(element.var()))
                    .for_each(|found| free.insert(found.clone()));
            }
            Captures::EMPTY
        });
        free
    }

    /// The capabilities that the type names at any depth, apart from those in bounds and locks.
    pub fn named_captures(&self) -> Captures {
        self.free_captures(false)
    }

    /// Every capability that the type mentions and does not bind.
    pub fn mentions(&self) -> Captures {
        self.free_captures(true)
    }

    pub fn is_pure(&self) -> bool {
        self.mentions().is_empty()
    }

    /// Whether `test` holds for this type or one inside it. Stops at the first.
    pub fn any_part(&self, test: &mut dyn FnMut(&Type) -> bool) -> bool {
        test(self)
            || match &self.shape {
                Shape::Tuple(args) | Shape::Object(Object { args, .. }) => {
                    args.iter().any(|arg| arg.any_part(test))
                }
                Shape::List(element) => element.any_part(test),
                Shape::Function(signature) => signature.any_part(test),
                _ => false,
            }
    }

    pub fn has_error(&self) -> bool {
        self.any_part(&mut |part| matches!(part.shape, Shape::Error))
    }

    /// Whether it is past the limit on size or on depth.
    pub fn is_too_large(&self) -> bool {
        self.is_larger_than(TYPE_SIZE) || self.depth() > TYPE_DEPTH
    }

    fn depth(&self) -> usize {
        let deepest: Option<usize> = match &self.shape {
            Shape::Tuple(args) | Shape::Object(Object { args, .. }) => args.iter().map(Type::depth).max(),
            Shape::List(element) => Some(element.depth()),
            Shape::Function(signature) => signature.parts().map(Type::depth).max(),
            _ => None,
        };
        1 + deepest.unwrap_or(0)
    }

    pub fn is_larger_than(&self, limit: usize) -> bool {
        let mut size: usize = 0;
        self.any_part(&mut |_| {
            size += 1;
            size > limit
        })
    }
}

impl Signature {
    /// The number of types and capabilities in it.
    pub fn size(&self) -> usize {
        let mut size: usize = 0;
        self.any_part(&mut |part| {
            size += 1 + part.captures.iter().len();
            false
        });
        size
    }

    pub fn any_part(&self, test: &mut dyn FnMut(&Type) -> bool) -> bool {
        self.parts().any(|ty| ty.any_part(test))
    }

    /// The bounds, the parameters' types and the result.
    pub fn parts(&self) -> impl Iterator<Item = &Type> {
        let bounds = self.types.iter().map(|param| &param.bound);
        bounds.chain(self.params.iter().map(|param| &param.ty)).chain([&self.result.ty])
    }
}
