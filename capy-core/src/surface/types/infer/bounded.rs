//! What the bounds of type parameters tell. They speak only where a call would otherwise fail.

use super::{Evidence, TypeArguments, has_type_hole, learn};
use crate::calculus::{Shape, Substitution, Type, TypeParam};
use crate::surface::state::env::Env;
use crate::surface::types::subtyping::widens_to;

impl TypeArguments<'_> {
    /// Settles what the arguments have left open, as far as the bounds and the expected type can.
    pub fn follow_bounds(&mut self, env: &mut Env) {
        let params: &[TypeParam] = self.params;
        let count_found = |arguments: &Self| -> usize { arguments.found.iter().flatten().count() };
        loop {
            let before: usize = count_found(self);
            (0..params.len()).rev().for_each(|at| self.learn_from_bound(env, at));
            // A bound can mention a later parameter, whose own bound this sweep has passed.
            if count_found(self) == before || env.is_exhausted() {
                break;
            }
            env.spend(params.len());
        }
        for at in 0..params.len() {
            let expected: Option<Type> = self.expected[at].take().filter(|_| self.found[at].is_none());
            if let Some(ty) = expected.filter(|ty| self.is_within_bound(env, at, ty)) {
                self.found[at] = Some((ty, Evidence::Accepted));
            }
        }
    }

    /// Closes the holes in `needed`, the types of a closure's parameters. Where nothing else tells, a bound does.
    pub fn close_holes(&mut self, env: &mut Env, needed: &[&Type]) {
        let known: Substitution = self.guidance(true);
        if !needed.iter().any(|ty| has_type_hole(&known.ty(ty, env.supply()))) {
            return;
        }
        self.follow_bounds(env);
        for (at, param) in self.params.iter().enumerate() {
            let mentions =
                |ty: &&Type| -> bool { ty.any_part(&mut |part| part.shape == Shape::Var(param.var)) };
            if self.found[at].is_none() && param.bound.shape != Shape::Top && needed.iter().any(mentions) {
                let bound: Type = self.guidance(true).ty(&param.bound, env.supply());
                self.found[at] = (!has_type_hole(&bound)).then_some((bound, Evidence::Accepted));
            }
        }
    }

    /// With `T <: B`, the argument for `T` is as good as a value that is passed for a `B`.
    fn learn_from_bound(&mut self, env: &mut Env, at: usize) {
        let bound: &Type = &self.params[at].bound;
        let Some((arg, _)) = self.found[at].clone().filter(|_| bound.shape != Shape::Top) else { return };
        if !arg.has_error() && self.is_within_bound(env, at, &arg) {
            return;
        }
        let before: Vec<Option<(Type, Evidence)>> = self.found.clone();
        learn(env, self, bound, &arg, Evidence::Passed);
        // If the bound took away the right to write, the error would be about some later use.
        let is_read_only = |found: &Option<(Type, Evidence)>| -> Option<bool> {
            Some(found.as_ref()?.0.as_object()?.is_read_only())
        };
        for (new, old) in self.found.iter_mut().zip(before) {
            if (is_read_only(&old), is_read_only(new)) == (Some(false), Some(true)) {
                *new = old;
            }
        }
    }

    /// Whether `arg` would do for parameter number `at`, with `Nothing` for those that are still open.
    fn is_within_bound(&self, env: &mut Env, at: usize, arg: &Type) -> bool {
        let mut types: Vec<Type> = self.solved().into_iter().map(|ty| ty.unwrap_or(Type::BOTTOM)).collect();
        types[at] = arg.clone();
        let types = self.params.iter().map(|param| param.var).zip(types).collect();
        let bound: Type =
            Substitution { types, ..Substitution::default() }.ty(&self.params[at].bound, env.supply());
        widens_to(env, arg, &bound).is_ok()
    }
}
