//! Subtyping. `refl` and `trans` are built into the cases.

use super::context::{Binding, Context, Root};
use super::{Fault, Judgment, Typing, require};
use crate::calculus::{
    Bound, Captures, Class, ClassKind, Mode, Object, Packed, Shape, Signature, Substitution, Type, Var,
};
use crate::limits::SUBTYPING_STEPS;

/// Whether a supertype may have another shape, and so another representation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shapes {
    Same,
    MayWiden,
}

struct Subtyping<'c, 'p> {
    context: &'c mut Context<'p>,
    steps: usize,
}

impl Context<'_> {
    pub(super) fn subtype(&mut self, lower: &Type, upper: &Type, shapes: Shapes) -> Judgment<bool> {
        Subtyping { context: self, steps: 0 }.capt(lower, upper, shapes)
    }

    pub(super) fn packed_subtype(
        &mut self,
        lower: &Packed,
        upper: &Packed,
        shapes: Shapes,
    ) -> Judgment<bool> {
        Subtyping { context: self, steps: 0 }.exists(lower, upper, shapes)
    }

    pub(super) fn has_type(&mut self, var: Var, ty: &Type, shapes: Shapes) -> Judgment<bool> {
        let declared: Type = self.var(var)?.clone();
        self.subtype(&declared, ty, shapes)
    }

    pub(super) fn sub(&mut self, value: Var, ty: &Type, shapes: Shapes) -> Judgment<Typing> {
        self.wf_type(ty)?;
        let own: &Type = self.var(value)?;
        let upper: Type = if self.holds_nothing(own) { ty.capturing(&own.captures) } else { ty.clone() };
        require(self.has_type(value, &upper, shapes)?, "sub", "the value's type is a subtype")?;
        Ok(Typing::value(ty.clone()))
    }

    /// The rules `new` and `case` make every instance of such a class pure, whatever its type has come to capture since.
    fn holds_nothing(&self, ty: &Type) -> bool {
        let object: Option<&Object> = ty.as_object().filter(|object| !self.is_mutable(object));
        let class = object.and_then(Object::class).and_then(|id| self.class(id).ok());
        class.is_some_and(|class| {
            matches!(class.kind, ClassKind::Class | ClassKind::Enum)
                && !class.fields.iter().any(|field| field.kind.is_tracked())
        })
    }
}

impl Subtyping<'_, '_> {
    fn capt(&mut self, lower: &Type, upper: &Type, shapes: Shapes) -> Judgment<bool> {
        self.steps += 1;
        require(self.steps <= SUBTYPING_STEPS, Fault::LIMIT, "two types can be compared in time")?;
        let widens: bool = shapes == Shapes::MayWiden;
        let shape_fits: bool = match (&lower.shape, &upper.shape) {
            (Shape::Bottom, _) if widens => true,
            (_, Shape::Top) if widens => return Ok(self.top(lower, upper)),
            (Shape::Var(a), Shape::Var(b)) if a == b => true,
            (Shape::Var(var), _) if widens => return self.tvar(*var, &lower.captures, upper),
            (Shape::Tuple(a), Shape::Tuple(b)) => {
                self.pairwise(a, b, |this, a, b| this.capt(a, b, shapes))?
            }
            (Shape::List(a), Shape::List(b)) => self.capt(a, b, shapes)?,
            (Shape::Object(a), Shape::Object(b)) => self.object(a, b, shapes)?,
            (Shape::Function(a), Shape::Function(b)) => a == b || self.function(a, b)?,
            (a, b) => a == b,
        };
        Ok(shape_fits
            && (lower.captures.is_empty() || self.context.subcaptures(&lower.captures, &upper.captures)))
    }

    fn top(&self, lower: &Type, upper: &Type) -> bool {
        self.context.subcaptures(&lower.outer_captures(), &upper.captures)
    }

    fn tvar(&mut self, var: Var, captures: &Captures, upper: &Type) -> Judgment<bool> {
        let Some(Binding::Type { bound }) = self.context.binding(var) else { return Ok(false) };
        self.capt(&bound.capturing(captures), upper, Shapes::MayWiden)
    }

    fn pairwise(
        &mut self,
        lower: &[Type],
        upper: &[Type],
        related: impl Fn(&mut Self, &Type, &Type) -> Judgment<bool>,
    ) -> Judgment<bool> {
        lower
            .iter()
            .zip(upper)
            .try_fold(lower.len() == upper.len(), |holds, (a, b)| Ok(holds && related(self, a, b)?))
    }

    fn equivalent(&mut self, a: &Type, b: &Type) -> Judgment<bool> {
        Ok(a == b || (self.capt(a, b, Shapes::Same)? && self.capt(b, a, Shapes::Same)?))
    }

    /// They are invariant, but for those that an enum holds only as data.
    fn arguments(&mut self, lower: &Object, upper: &Object, shapes: Shapes) -> Judgment<bool> {
        let classes: &[Class] = self.context.classes;
        for (position, (a, b)) in lower.args.iter().zip(upper.args.iter()).enumerate() {
            let fits: bool = a == b
                || match !upper.has_own_elements() && lower.is_covariant(position, &|id| classes.get(id.0)) {
                    true => self.capt(a, b, shapes)?,
                    false => self.equivalent(a, b)?,
                };
            if !fits {
                return Ok(false);
            }
        }
        Ok(lower.args.len() == upper.args.len())
    }

    /// The permission is rigid.
    fn object(&mut self, lower: &Object, upper: &Object, shapes: Shapes) -> Judgment<bool> {
        if lower.constructor == upper.constructor {
            return Ok(lower.permission == upper.permission && self.arguments(lower, upper, shapes)?);
        }
        match self.context.upcast(lower) {
            Some(parent) if shapes == Shapes::MayWiden => self.object(&parent, upper, shapes),
            _ => Ok(false),
        }
    }

    /// Compares two signatures under the binders and the lock of the upper one, which is `boxed`.
    fn function(&mut self, lower: &Signature, upper: &Signature) -> Judgment<bool> {
        let roles =
            |signature: &Signature| -> Vec<_> { signature.captures.iter().map(|param| param.role).collect() };
        let arity =
            |signature: &Signature| -> (usize, usize) { (signature.types.len(), signature.params.len()) };
        if arity(lower) != arity(upper) || roles(lower) != roles(upper) {
            return Ok(false);
        }
        self.steps += upper.size();
        let upper: Signature = Substitution::default().signature(upper, &self.context.supply);
        let mut lower: Signature = lower.clone();
        Substitution::aligning(&lower, &upper).apply_under_binders(&mut lower, &self.context.supply);
        self.under_binders(|this| {
            let captured: Captures = Captures::of(this.opaque()?, Mode::Write);
            this.context.open(&upper, &captured)?;
            Ok(this.tfun(&lower, &upper)?
                && this.cfun(&lower, &upper)
                && this.fun(&lower, &upper)?
                && this.boxed_sat(&lower, &captured)
                && this.exists(&lower.result, &upper.result, Shapes::Same)?)
        })
    }

    fn tfun(&mut self, lower: &Signature, upper: &Signature) -> Judgment<bool> {
        let bounds = |signature: &Signature| -> Vec<Type> {
            signature.types.iter().map(|param| param.bound.clone()).collect()
        };
        self.pairwise(&bounds(upper), &bounds(lower), |this, a, b| this.capt(a, b, Shapes::MayWiden))
    }

    /// The last case is `sb-top`.
    fn cfun(&self, lower: &Signature, upper: &Signature) -> bool {
        lower.captures.iter().zip(&upper.captures).all(|(lower, upper)| match (&upper.bound, &lower.bound) {
            (Bound::Set(narrow), Bound::Set(wide)) => self.context.subcaptures(narrow, wide),
            (_, Bound::Set(_)) => false,
            (_, Bound::Top | Bound::ReadOnly) => true,
        })
    }

    /// Domains are invariant, and a call of the upper one is always charged for all that the lower one may rely on.
    fn fun(&mut self, lower: &Signature, upper: &Signature) -> Judgment<bool> {
        let types = |signature: &Signature| -> Vec<Type> {
            signature.params.iter().map(|param| param.ty.clone()).collect()
        };

        let is_charged: bool = (lower.named.is_none() && upper.named.is_none())
            || self.context.subcaptures(&lower.domain(), &upper.lasting_domain(&self.context.supply));
        Ok(is_charged && self.pairwise(&types(lower), &types(upper), Self::equivalent)?)
    }

    fn boxed_sat(&self, lower: &Signature, captured: &Captures) -> bool {
        self.context.sat(&lower.lock.of_function(captured), "boxed-sat").is_ok()
    }

    fn exists(&mut self, lower: &Packed, upper: &Packed, shapes: Shapes) -> Judgment<bool> {
        if lower.witnesses.len() != upper.witnesses.len() {
            return Ok(false);
        }
        if lower.witnesses.is_empty() {
            return self.capt(&lower.ty, &upper.ty, shapes);
        }
        self.under_binders(|this| {
            let roots: Vec<Var> = lower.witnesses.iter().map(|_| this.opaque()).collect::<Judgment<_>>()?;
            let supply = &this.context.supply;
            let (lower, upper): (Type, Type) = (lower.renamed(&roots, supply), upper.renamed(&roots, supply));
            this.capt(&lower, &upper, shapes)
        })
    }

    /// Binds a capture variable of which nothing is known.
    fn opaque(&mut self) -> Judgment<Var> {
        let var: Var = self.context.supply.fresh();
        self.context.bind(var, Binding::Capture(Root::default()))?;
        Ok(var)
    }

    fn under_binders(
        &mut self,
        judge: impl FnOnce(&mut Subtyping<'_, '_>) -> Judgment<bool>,
    ) -> Judgment<bool> {
        let steps: &mut usize = &mut self.steps;
        self.context.scoped(|context| {
            let mut inner: Subtyping<'_, '_> = Subtyping { context, steps: *steps };
            let holds: Judgment<bool> = judge(&mut inner);
            *steps = inner.steps;
            holds
        })
    }
}
