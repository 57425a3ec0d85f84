//! Subtyping, which says why it fails. It changes `Env` only to spend steps, and to bind what function types bind.

use crate::calculus::{
    Bound, Capability, Captures, Object, Permission, Shape, Signature, Substitution, Type,
};
use crate::limits::SUBTYPING_STEPS;
use crate::span::Span;
use crate::surface::state::env::Env;
use std::cell::Cell;

#[derive(Debug, PartialEq)]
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

struct Subtyping<'e> {
    env: &'e mut Env,
    steps: usize,
}

/// Subtyping that keeps the shape, and so the representation.
pub fn subtype(env: &mut Env, lower: &Type, upper: &Type) -> Comparison {
    compare(env, |subtyping| subtyping.types(lower, upper, false))
}

/// Subtyping that may also lead to `Any`, a trait or a bound.
pub fn widens_to(env: &mut Env, lower: &Type, upper: &Type) -> Comparison {
    compare(env, |subtyping| subtyping.types(lower, upper, true))
}

pub fn is_equivalent(env: &mut Env, a: &Type, b: &Type) -> bool {
    compare(env, |subtyping| subtyping.equivalent(a, b)).is_ok()
}

fn compare(env: &mut Env, compare: impl FnOnce(&mut Subtyping<'_>) -> Comparison) -> Comparison {
    let mut subtyping: Subtyping<'_> = Subtyping { env, steps: 0 };
    let verdict: Comparison = compare(&mut subtyping);
    let steps: usize = subtyping.steps;
    env.spend(steps);
    verdict
}

impl Signature {
    /// Whether the two bind the same kinds of things in the same places.
    pub(in crate::surface) fn has_binders_of(&self, other: &Signature) -> bool {
        self.types.len() == other.types.len()
            && self.params.len() == other.params.len()
            && self.captures.iter().map(|param| param.role).eq(other.captures.iter().map(|param| param.role))
    }
}

impl Subtyping<'_> {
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
                return self.types(&self.env.bound_of(*var).capturing(&lower.captures), upper, widens);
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
        match lower.iter().find(|capability| !self.env.is_within(capability, upper)) {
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
        let ancestor: Object = self.env.ancestor(lower, upper).ok_or(Mismatch::Shape)?;
        let position: Cell<usize> = Cell::new(0);
        let args: Comparison = self.all(&ancestor.args, &upper.args, |this, a, b| {
            let at: usize = position.replace(position.get() + 1);
            if a != b && !ancestor.has_own_elements() && this.env.is_covariant(upper, at) {
                this.types(a, b, widens)
            } else {
                this.equivalent(a, b)
            }
        });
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
        let upper: Signature = Substitution::default().signature(upper, self.env.supply());
        let mut lower: Signature = lower.clone();
        Substitution::aligning(&lower, &upper).apply_under_binders(&mut lower, self.env.supply());
        self.env.define_binders(&upper, Span::default());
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
        if lower.named.is_some() || upper.named.is_some() {
            holds(self.sets(&lower.domain(), &upper.lasting_domain(self.env.supply())).is_ok())?;
            holds(lower.captures.is_empty() || self.sets(&lower.spine(), &upper.spine()).is_ok())?;
        }
        self.types(&lower.result.renamed(&upper.result.witnesses, self.env.supply()), &upper.result.ty, false)
    }
}

#[cfg(test)]
mod tests {
    use super::{Mismatch, subtype, widens_to};
    use crate::calculus::{Capability, Captures, Constructor, Mode, Shape, Type, Var};
    use crate::span::Span;
    use crate::surface::state::budget::Budget;
    use crate::surface::state::env::Env;
    use crate::surface::state::vars::{History, VarInfo};

    fn cell(var: Var) -> Type {
        Type::object(Constructor::Ref, vec![Type::INT], Captures::of(var, Mode::Write))
    }

    #[test]
    fn a_name_is_within_its_root_and_a_failure_names_the_excess() {
        let mut env: Env = Env::new(Budget::for_tokens(0));
        let (root, other, name) = (env.new_root(Span::default()), env.new_root(Span::default()), env.fresh());
        env.define_value(name, cell(root), History::Unknown);
        assert_eq!(subtype(&mut env, &cell(name), &cell(root)), Ok(()));
        let excess = Mismatch::Captures(Capability::new(name, Mode::Write), cell(other).captures);
        assert_eq!(subtype(&mut env, &cell(name), &cell(other)), Err(excess));
        assert_eq!(subtype(&mut env, &cell(root).view(), &cell(root)), Err(Mismatch::Permission));
    }

    #[test]
    fn only_widening_leads_to_a_bound() {
        let mut env: Env = Env::new(Budget::for_tokens(0));
        let param: Var = env.fresh();
        env.define(param, VarInfo::Type { bound: Type::INT });
        let ty: Type = Type::pure(Shape::Var(param));
        assert_eq!(widens_to(&mut env, &ty, &Type::INT), Ok(()));
        assert_eq!(subtype(&mut env, &ty, &Type::INT), Err(Mismatch::Shape));
        assert_eq!(widens_to(&mut env, &ty, &Type::STRING), Err(Mismatch::Shape));
    }
}
