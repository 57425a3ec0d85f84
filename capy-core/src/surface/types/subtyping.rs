//! Subtyping, which says why it fails.

use crate::calculus::{
    Bound, Capability, Captures, Object, Permission, Shape, Signature, Substitution, Type,
};
use crate::limits::SUBTYPING_STEPS;
use crate::span::Span;
use crate::surface::Checker;

pub enum Mismatch {
    Shape,
    /// Read-only where read-write is needed.
    Permission,
    /// The lower type captures this, and the upper one only these.
    Captures(Capability, Captures),
    Limit,
}

type Comparison = Result<(), Mismatch>;

fn holds(condition: bool) -> Comparison {
    if condition { Ok(()) } else { Err(Mismatch::Shape) }
}

struct Subtyping<'c, 'a> {
    checker: &'c mut Checker<'a>,
    steps: usize,
}

impl Checker<'_> {
    /// Subtyping that keeps the shape, and so the representation.
    pub fn subtype(&mut self, lower: &Type, upper: &Type) -> Comparison {
        self.compare(|subtyping| subtyping.types(lower, upper, false))
    }

    /// Subtyping that may also lead to `Any`, a trait or a bound.
    pub fn widens_to(&mut self, lower: &Type, upper: &Type) -> Comparison {
        self.compare(|subtyping| subtyping.types(lower, upper, true))
    }

    pub fn is_equivalent(&mut self, a: &Type, b: &Type) -> bool {
        self.compare(|subtyping| subtyping.equivalent(a, b)).is_ok()
    }

    fn compare(&mut self, compare: impl FnOnce(&mut Subtyping<'_, '_>) -> Comparison) -> Comparison {
        let mut subtyping: Subtyping<'_, '_> = Subtyping { checker: self, steps: 0 };
        let verdict: Comparison = compare(&mut subtyping);
        let steps: usize = subtyping.steps;
        self.budget.spend(steps);
        verdict
    }

    /// The trait right above `object`.
    pub fn parent(&self, object: &Object) -> Option<Object> {
        let parent: Object = self.classes[object.class()?.0].parent_of(object, &self.supply)?;
        Some(parent.with_permission(if self.is_mutable(&parent) {
            object.permission
        } else {
            Permission::ReadWrite
        }))
    }

    /// `object`, and then each trait above it.
    pub fn lineage(&self, object: &Object) -> Vec<Object> {
        std::iter::successors(Some(object.clone()), |object| self.parent(object)).collect()
    }

    pub fn ancestor(&self, object: &Object, like: &Object) -> Option<Object> {
        if object.constructor == like.constructor {
            Some(object.clone())
        } else {
            self.ancestor(&self.parent(object)?, like)
        }
    }
}

impl Signature {
    /// Whether the two bind the same kinds of things in the same places.
    pub(in crate::surface) fn has_binders_of(&self, other: &Signature) -> bool {
        self.types.len() == other.types.len()
            && self.params.len() == other.params.len()
            && self.captures.iter().map(|param| param.role).eq(other.captures.iter().map(|param| param.role))
    }
}

impl Subtyping<'_, '_> {
    fn types(&mut self, lower: &Type, upper: &Type, widens: bool) -> Comparison {
        self.steps += 1;
        if self.steps > SUBTYPING_STEPS {
            return Err(Mismatch::Limit);
        }
        match (&lower.shape, &upper.shape) {
            (Shape::Error, _) | (_, Shape::Error) => return Ok(()),
            (Shape::Bottom, _) if widens => {}
            (_, Shape::Top) if widens => return self.sets(&lower.outer_captures(), &upper.captures),
            (Shape::Var(a), Shape::Var(b)) if a == b => {}
            (Shape::Var(var), _) if widens => {
                return self.types(&self.checker.bound_of(*var).capturing(&lower.captures), upper, widens);
            }
            (Shape::Tuple(a), Shape::Tuple(b)) => self.all(a, b, |this, a, b| this.types(a, b, widens))?,
            (Shape::List(a), Shape::List(b)) => self.types(a, b, widens)?,
            (Shape::Object(a), Shape::Object(b)) => self.objects(a, b, widens)?,
            (Shape::Function(a), Shape::Function(b)) if a != b => self.functions(a, b)?,
            (a, b) => holds(a == b)?,
        }
        self.sets(&lower.captures, &upper.captures)
    }

    fn sets(&self, lower: &Captures, upper: &Captures) -> Comparison {
        match lower.iter().find(|capability| !self.checker.is_within(capability, upper)) {
            Some(excess) => Err(Mismatch::Captures(excess.clone(), upper.clone())),
            None => Ok(()),
        }
    }

    /// A wrong shape anywhere outranks the other mismatches.
    fn all(
        &mut self,
        lower: &[Type],
        upper: &[Type],
        compare: impl Fn(&mut Self, &Type, &Type) -> Comparison,
    ) -> Comparison {
        holds(lower.len() == upper.len())?;
        let mut verdict: Comparison = Ok(());
        for (a, b) in lower.iter().zip(upper) {
            match compare(self, a, b) {
                Err(decisive @ (Mismatch::Shape | Mismatch::Limit)) => return Err(decisive),
                other => verdict = verdict.and(other),
            }
        }
        verdict
    }

    fn equivalent(&mut self, a: &Type, b: &Type) -> Comparison {
        if a == b {
            return Ok(());
        }
        self.types(a, b, false)?;
        self.types(b, a, false)
    }

    fn objects(&mut self, lower: &Object, upper: &Object, widens: bool) -> Comparison {
        let ancestor: Object = self.checker.ancestor(lower, upper).ok_or(Mismatch::Shape)?;
        let args: Comparison = self.all(&ancestor.args, &upper.args, Self::equivalent);
        match (ancestor.permission, upper.permission) {
            _ if matches!(args, Err(Mismatch::Shape | Mismatch::Limit)) => args,
            (Permission::ReadOnly, Permission::ReadWrite) => Err(Mismatch::Permission),
            (Permission::ReadWrite, Permission::ReadOnly) => Err(Mismatch::Shape),
            _ => holds(widens || lower.constructor == upper.constructor).and(args),
        }
    }

    /// Parameters and bounds are invariant. What differs more than that is adapted by eta-expansion.
    fn functions(&mut self, lower: &Signature, upper: &Signature) -> Comparison {
        holds(lower.has_binders_of(upper) && lower.result.witnesses.len() == upper.result.witnesses.len())?;
        self.steps += upper.size();
        let upper: Signature = Substitution::default().signature(upper, &self.checker.supply);
        let mut lower: Signature = lower.clone();
        Substitution::aligning(&lower, &upper).apply_under_binders(&mut lower, &self.checker.supply);
        self.checker.define_binders(&upper, Span::default());
        for (a, b) in lower.types.iter().zip(&upper.types) {
            self.equivalent(&a.bound, &b.bound)?;
        }
        for (a, b) in lower.captures.iter().zip(&upper.captures) {
            match (&a.bound, &b.bound) {
                (Bound::Set(wide), Bound::Set(narrow)) => self.sets(narrow, wide)?,
                (a, b) => holds(a == b)?,
            }
        }
        for (a, b) in lower.params.iter().zip(&upper.params) {
            holds(a.consume == b.consume)?;
            self.equivalent(&a.ty, &b.ty)?;
        }
        self.types(
            &lower.result.renamed(&upper.result.witnesses, &self.checker.supply),
            &upper.result.ty,
            false,
        )
    }
}
