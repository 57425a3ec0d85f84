//! The type of a value that may come from either of two places.

use super::numbers::common;
use super::subtyping::{is_equivalent, widens_to};
use crate::calculus::{Captures, Object, Permission, Shape, Signature, Substitution, Type};
use crate::surface::state::env::Env;

/// A type that both can be adapted to.
pub fn join(env: &mut Env, a: &Type, b: &Type) -> Type {
    let captures: Captures = a.outer_captures().union(&b.outer_captures());
    let anything = || -> Type { Type::TOP.capturing(&captures) };
    match (&a.shape, &b.shape) {
        (Shape::Error, _) | (_, Shape::Bottom) => a.clone(),
        (_, Shape::Error) | (Shape::Bottom, _) => b.clone(),
        (Shape::Number(left), Shape::Number(right)) => common(*left, *right).map_or(Type::TOP, Type::number),
        (Shape::Tuple(left), Shape::Tuple(right)) if left.len() == right.len() => {
            Type::tuple(left.iter().zip(right.iter()).map(|(a, b)| join(env, a, b)).collect())
        }
        (left, right) if left == right => a.capturing(&b.captures),
        _ if env.is_holder(a) && is_empty_form_of(env, b, a) => a.clone(),
        _ if env.is_holder(b) && is_empty_form_of(env, a, b) => b.clone(),
        (Shape::List(left), Shape::List(right)) => Type::list(join_elements(env, left, right)),
        (Shape::Var(_), _) if widens_to(env, &b.stripped(), &a.stripped()).is_ok() => a.capturing(&captures),
        (Shape::Var(var), _) if env.bound_of(*var).shape != Shape::Top => {
            join(env, &env.bound_of(*var).capturing(&a.captures), b)
        }
        (_, Shape::Var(var)) if env.bound_of(*var).shape != Shape::Top => {
            join(env, a, &env.bound_of(*var).capturing(&b.captures))
        }
        (Shape::Object(left), Shape::Object(right)) => match common_ancestor(env, left, right) {
            Some(object) if object.is_read_only() => Type { shape: Shape::Object(object), captures }.view(),
            Some(object) => Type { shape: Shape::Object(object), captures },
            None => anything(),
        },
        (Shape::Function(left), Shape::Function(right)) => match join_signatures(env, left, right) {
            Some(signature) => Type::function(signature, captures),
            None => anything(),
        },
        _ => anything(),
    }
}

/// Nothing converts the elements of a list or an enum, so both must widen to the result.
fn join_elements(env: &mut Env, left: &Type, right: &Type) -> Type {
    let element: Type = join(env, left, right);
    let both_widen: bool = widens_to(env, left, &element).is_ok() && widens_to(env, right, &element).is_ok();
    if both_widen { element } else { Type::TOP }
}

fn common_ancestor(env: &mut Env, left: &Object, right: &Object) -> Option<Object> {
    let is_covariant = |at: usize| -> bool { left.args[at] == right.args[at] || env.is_covariant(left, at) };
    if left.constructor == right.constructor
        && left.permission == right.permission
        && (0..left.args.len()).all(is_covariant)
    {
        let args = left
            .args
            .iter()
            .zip(right.args.iter())
            .map(|(a, b)| if a == b { a.clone() } else { join_elements(env, a, b) });
        return Some(Object { args: args.collect(), ..*left });
    }
    env.lineage(left).into_iter().find_map(|candidate| {
        let other: Object = env.ancestor(right, &candidate)?;
        // Cells whose contents differ only in their captures get a `capture` error, not `Any`.
        let same_shape =
            |(a, b): (&Type, &Type)| -> bool { is_equivalent(env, &a.stripped(), &b.stripped()) };
        let permission: Permission =
            if other.is_read_only() { other.permission } else { candidate.permission };
        candidate
            .args
            .iter()
            .zip(other.args.iter())
            .all(same_shape)
            .then(|| candidate.with_permission(permission))
    })
}

fn join_signatures(env: &mut Env, left: &Signature, right: &Signature) -> Option<Signature> {
    if left.params.len() != right.params.len() || left.is_generic() != right.is_generic() {
        return None;
    }
    let mut joined: Signature = left.clone();
    if left.has_binders_of(right) {
        let result = Substitution::aligning(right, left).packed(&right.result, env.supply());
        if result.witnesses.len() == left.result.witnesses.len() {
            joined.result.ty =
                join(env, &left.result.ty, &result.renamed(&left.result.witnesses, env.supply()));
        } else {
            joined.result.ty = join(env, &left.result.ty, &result.ty);
            joined.result.witnesses.extend(result.witnesses);
        }
    }
    let demands = |signature: &Signature| -> usize {
        signature.params.iter().filter(|param| param.consume).count()
            + signature
                .params
                .iter()
                .filter(|param| param.ty.as_object().is_some_and(|object| !object.is_read_only()))
                .count()
    };
    Some(if demands(right) > demands(left) { right.clone() } else { joined })
}

/// Whether `ty` is that of a `Nil` or a `None` that can stand for an empty `holder`.
pub fn is_empty_form_of(env: &Env, ty: &Type, holder: &Type) -> bool {
    match &ty.shape {
        Shape::List(element) => element.shape == Shape::Bottom && env.is_library(holder, "_OwnList"),
        Shape::Object(object) => {
            object.args[..] == [Type::BOTTOM]
                && env.is_library(ty, "Option")
                && env.is_library(holder, "Option")
        }
        _ => false,
    }
}
