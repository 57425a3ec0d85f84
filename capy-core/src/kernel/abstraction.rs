//! Functions. One function is a run of the paper's abstractions: `tabs`, `cabs` and `consumer`, `abs`, `lock`.

use super::context::{Binding, Context, Root};
use super::subtyping::Shapes;
use super::{Judgment, Typing, require};
use crate::calculus::{
    Body, Bound, CaptureParam, Captures, ClassId, Function, Mode, Param, Shape, Signature, TypeParam, Var,
};

impl Context<'_> {
    /// A recursive group: each function is checked against the declared types of all.
    pub(super) fn functions(&mut self, classes: &[ClassId], functions: &[Function]) -> Judgment {
        for function in functions {
            self.wf_type(&function.ty()).map_err(|fault| fault.at(function.span))?;
        }
        for function in functions {
            self.bind_term(function.var, function.ty())?;
        }
        classes.iter().try_for_each(|class| self.declare(*class))?;
        functions
            .iter()
            .try_for_each(|function| self.function(function).map_err(|fault| fault.at(function.span)))
    }

    pub(super) fn function(&mut self, function: &Function) -> Judgment {
        let signature: &Signature = &function.signature;
        let Body::Block(body) = &function.body else {
            return require(function.ty().is_pure(), "extern", "an extern function mentions no capability");
        };
        self.depth += 1;
        self.scoped(|context| {
            let own: Captures = context.open(signature, &function.captures)?;
            let Typing { ty, uses, .. } = context.sealed(|context| context.block(body))?;
            require(
                context.packed_subtype(&ty, &signature.result, Shapes::Same)?,
                "abs",
                "the body has the result type",
            )?;
            let allowed: Captures =
                function.captures.union(&signature.lasting_domain(&context.supply)).union(&own);
            require(
                context.subcaptures(&uses, &allowed),
                "abs",
                "the body uses only what a call is charged for",
            )
        })?;
        self.depth -= 1;
        Ok(())
    }

    /// Binds all that `signature` binds and assumes its lock. Gives what a body may use of its capture parameters.
    pub(super) fn open(&mut self, signature: &Signature, captures: &Captures) -> Judgment<Captures> {
        self.tabs(&signature.types)?;
        let mut own: Captures = Captures::EMPTY;
        for param in &signature.captures {
            own.add(&if param.role.is_owned() { self.consumer(param)? } else { self.cabs(param)? });
        }
        signature.params.iter().try_for_each(|param| self.abs(param))?;
        self.lock(signature, captures);
        Ok(own)
    }

    pub(super) fn tabs(&mut self, params: &[TypeParam]) -> Judgment {
        for param in params {
            let is_cyclic = |bound: Var| -> bool { self.binding(bound).is_none() };
            require(param.bound.is_pure(), "tabs", "the bound is pure")?;
            require(
                !matches!(param.bound.shape, Shape::Var(bound) if is_cyclic(bound)),
                "tabs",
                "no bound is cyclic",
            )?;
            self.bind(param.var, Binding::Type { bound: param.bound.clone() })?;
        }
        Ok(())
    }

    fn cabs(&mut self, param: &CaptureParam) -> Judgment<Captures> {
        let bound: Option<Captures> = match &param.bound {
            Bound::Set(bound) => {
                require(self.access_only(bound), "cabs", "the bound is access-only")?;
                Some(bound.clone())
            }
            Bound::Top | Bound::ReadOnly => None,
        };
        self.bind(param.var, Binding::Capture(Root { bound, ..Root::default() }))?;
        Ok(Captures::of(param.var, Mode::Write))
    }

    fn consumer(&mut self, param: &CaptureParam) -> Judgment<Captures> {
        self.bind(param.var, Binding::Capture(Root { consumable: true, ..Root::default() }))?;
        Ok(Captures::of(param.var, Mode::Consume))
    }

    fn abs(&mut self, param: &Param) -> Judgment {
        self.bind_term(param.var, param.ty.clone())
    }

    fn lock(&mut self, signature: &Signature, captures: &Captures) {
        if !signature.lock.is_trivial() {
            self.locks.push(signature.lock.of_function(captures));
        }
    }
}
