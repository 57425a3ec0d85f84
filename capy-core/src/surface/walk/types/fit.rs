//! Fitting values and type arguments to what is expected of them.

use crate::calculus::{Bound, Captures, Mode, Shape, Signature, Substitution, Type, TypeParam, Var};
use crate::span::Span;
use crate::surface::state::errors::Report;
use crate::surface::types::bounds::{first_out_of_bounds, is_within_bound, lost_from_lock};
use crate::surface::types::solve::{Problem, Slot, Unknown, UnknownKind};
use crate::surface::types::subtyping::subtype;
use crate::surface::walk::Checker;

impl Checker<'_> {
    /// Converts `value` to the shape of `pattern`, with the `any`s in `holes` inferred from it.
    pub fn fit(&mut self, value: Var, pattern: &Type, holes: &[Var], span: Span) -> (Var, Type) {
        let unknowns: Vec<Unknown> =
            holes.iter().map(|hole| Unknown::new(*hole, UnknownKind::Alias)).collect();
        let mut problem: Problem = Problem { unknowns, ..Problem::default() };
        let mut slots: [Slot<'_>; 1] = [Slot { value, pattern, param: None, span }];
        self.fit_all(&mut slots, &mut problem);
        (
            slots[0].value,
            if holes.is_empty() {
                pattern.clone()
            } else {
                problem.substitution.ty(pattern, self.env.supply())
            },
        )
    }

    /// Converts each value to its pattern, solves for the unknowns, and checks the result.
    pub fn fit_all(&mut self, slots: &mut [Slot<'_>], problem: &mut Problem) -> Vec<Captures> {
        self.take_views(slots);
        problem.solve(&self.env, slots);
        let mut all_fit: bool = true;
        for slot in slots.iter_mut() {
            let target: Type = problem.substitution.ty(slot.pattern, self.env.supply());
            let actual: Type = self.env.type_of(slot.value);
            if subtype(&mut self.env, &actual, &target).is_err() {
                slot.value = self.adapt(slot.value, &target, slot.span);
                all_fit = false;
            }
        }
        if !all_fit {
            // A conversion changes what a value captures, and so what the other parameters may name.
            problem.solve(&self.env, slots);
            for (at, slot) in slots.iter().enumerate() {
                let target: Type = problem.substitution.ty(slot.pattern, self.env.supply());
                self.require_fit(slot, at, &target, problem);
            }
        }
        problem.substitution.captures.iter().map(|(_, set)| set.clone()).collect()
    }

    /// Where a read-only object is expected, what is passed is its view.
    pub fn take_views(&mut self, slots: &mut [Slot<'_>]) {
        for slot in slots
            .iter_mut()
            .filter(|slot| slot.pattern.as_object().is_some_and(|object| object.is_read_only()))
        {
            slot.value = self.view(slot.value, slot.span);
        }
    }

    /// `target` is the pattern of slot number `at`, under the solution of `problem`.
    fn require_fit(&mut self, slot: &Slot<'_>, at: usize, target: &Type, problem: &Problem) {
        if let Some(root) = problem.one_shot_root(&self.env, slot) {
            let what: &str = if slot.param.is_some() { "be passed here" } else { "be returned as `fresh`" };
            self.report(self.words().one_shot_error(slot.value, root, what, slot.span));
        }
        let actual: Type = self.env.type_of(slot.value);
        let Err(mismatch) = subtype(&mut self.env, &actual, target) else { return };
        if !actual.has_error() && !target.has_error() {
            let shown: Type = problem.as_written(&self.env, slot.pattern, at);
            let mut report: Report = self.words().mismatch(slot.value, &shown, &mismatch, slot.span);
            if report.error.help.is_none() && (slot.param.is_none() || shown.as_function().is_some()) {
                report.error.help = self.words().widening_help(&shown, &mismatch);
            }
            self.report(report);
        }
    }

    /// Checks that `ty` is pure where `place` needs it to be.
    pub fn require_pure(&mut self, ty: Type, place: &str, span: Span) -> Type {
        if ty.is_pure() {
            return ty;
        }
        self.report(self.words().tracked_error(&ty, place, span));
        Type::ERROR
    }

    /// Checks that generic code may be given `ty`.
    pub fn type_argument_fits(&mut self, ty: Type, span: Span) -> Type {
        if ty.owned().is_some() {
            return self.fail_type(self.words().own_type_argument(&ty, span));
        }
        match self.env.roots(&ty.mentions()).iter().find(|root| root.mode == Mode::Consume) {
            Some(consumed) => self.fail_type(self.words().one_shot_type_argument(&ty, consumed.var(), span)),
            None => ty,
        }
    }

    /// Checks the type arguments. One of which nothing is known is `Nothing`.
    pub fn settle_types(&mut self, params: &[TypeParam], found: &[Option<Type>], span: Span) -> Vec<Type> {
        let mut settle =
            |ty: &Option<Type>| -> Type { self.type_argument_fits(ty.clone().unwrap_or(Type::BOTTOM), span) };
        let types: Vec<Type> = found.iter().map(&mut settle).collect();
        if self.require_bounds(params, &types, span) { types } else { vec![Type::ERROR; types.len()] }
    }

    pub fn require_bounds(&mut self, params: &[TypeParam], args: &[Type], span: Span) -> bool {
        if let Some((param, arg)) =
            params.iter().zip(args).find(|(param, arg)| param.bound.shape != Shape::Top && !arg.is_pure())
        {
            self.report(self.words().tracked_error(
                arg,
                &format!("the argument for `{}`, which has a bound,", param.name),
                span,
            ));
            return false;
        }
        let Some(fault) = first_out_of_bounds(&mut self.env, params, args) else { return true };
        self.report(self.words().out_of_bounds(&fault, span));
        false
    }

    /// Checks what a call has found for the capture parameters of `signature`.
    pub fn require_suitable_captures(
        &mut self,
        signature: &Signature,
        captures: &[Captures],
        solution: &Substitution,
        span: Span,
    ) {
        for (param, set) in signature.captures.iter().zip(captures) {
            let bound: Bound = solution.bound(&param.bound);
            if !is_within_bound(&self.env, set, &bound) {
                self.report(self.words().captures_out_of_bounds(set, &param.name, &bound, span));
            }
        }
        if let Some(named) = lost_from_lock(&self.env, signature, solution) {
            self.report(self.words().lost_from_lock(&named, span));
        }
    }
}
