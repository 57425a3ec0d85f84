//! Whether the arguments in brackets, written or inferred, suit their parameters.

use super::subtyping::{Mismatch, widens_to};
use crate::calculus::{Bound, Capability, Captures, Shape, Signature, Substitution, Type, TypeParam};
use crate::surface::state::env::Env;

/// The type argument `arg` is not within `bound`, which is that of `param` at the other arguments.
pub struct OutOfBounds<'p> {
    pub param: &'p TypeParam,
    pub arg: &'p Type,
    pub bound: Type,
    pub mismatch: Mismatch,
}

pub fn first_out_of_bounds<'p>(
    env: &mut Env,
    params: &'p [TypeParam],
    args: &'p [Type],
) -> Option<OutOfBounds<'p>> {
    let mut bounded = params.iter().zip(args).filter(|(param, _)| param.bound.shape != Shape::Top);
    bounded.find_map(|(param, arg)| {
        let types = params.iter().map(|param| param.var).zip(args.iter().cloned()).collect();
        let bound: Type = Substitution { types, ..Substitution::default() }.ty(&param.bound, env.supply());
        let mismatch: Mismatch = widens_to(env, arg, &bound).err()?;
        Some(OutOfBounds { param, arg, bound, mismatch })
    })
}

pub fn is_within_bound(env: &Env, set: &Captures, bound: &Bound) -> bool {
    match bound {
        Bound::Top => true,
        Bound::ReadOnly => env.reads_only(set),
        Bound::Set(bound) => set.iter().all(|element| env.is_within(element, bound)),
    }
}

/// A function that the call returns may keep its arguments apart from the `a` of a `T^{a}`.
/// With a scalar for `T`, its type would no longer say so.
/// Gives that `a`.
pub fn lost_from_lock(env: &Env, signature: &Signature, solution: &Substitution) -> Option<Capability> {
    if solution.types.is_empty() {
        return None;
    }
    let captures_only: Substitution = Substitution { types: Vec::new(), ..solution.clone() };
    let mut lost: Option<Capability> = None;
    signature.result.ty.any_part(&mut |part| {
        let Some(inner) = part.as_function().filter(|inner| !inner.captures.is_empty()) else {
            return false;
        };
        let kept: Captures = solution.signature(inner, env.supply()).spine();
        lost = captures_only.set(&inner.spine()).iter().find(|named| !kept.covers(named)).cloned();
        lost.is_some()
    });
    lost
}
