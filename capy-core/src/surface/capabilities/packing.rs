//! The end of a block: which roots become `fresh`, and what that consumes.

use crate::calculus::{Capability, Captures, Mode, Packed, Place, Type, Var};
use crate::span::Span;
use crate::surface::state::env::Env;
use crate::surface::state::uses::{Action, Use};
use std::collections::BTreeMap;

/// A type with its local roots hidden, and the roots behind each witness.
pub struct Generalized {
    pub packed: Packed,
    pub hidden: Vec<(Var, Captures)>,
    /// A local path in a type argument or a parameter, and the type with every such path widened to its roots.
    /// That may be no supertype.
    pub stuck: Option<(Capability, Type)>,
}

/// Hides the local roots of a value's type. Roots that always stand together share a witness.
pub fn generalize(env: &Env, value: Var, is_local: &dyn Fn(Var) -> bool) -> Generalized {
    let ty: Type = env.type_of(value);
    if !ty.mentions().iter().any(|capability| is_local(capability.var())) {
        return Generalized { packed: ty.into(), hidden: Vec::new(), stuck: None };
    }
    let mut stuck: Option<Capability> = None;
    let mut places: BTreeMap<Var, Vec<(usize, Mode)>> = BTreeMap::new();
    let mut position: usize = 0;
    let widened: Type = ty.rewrite(&mut |set, site| {
        let is_local = |var: Var| -> bool { site.is_free(var) && is_local(var) };
        if site.place != Place::Covariant {
            stuck = stuck.take().or(set
                .iter()
                .find(|element| is_local(element.var()) && !element.path.fields.is_empty())
                .cloned());
        }
        let set: Captures = env.without_local_paths(set, &is_local);
        position += 1;
        for root in set.iter().filter(|root| is_local(root.var())) {
            places.entry(root.var()).or_default().push((position, root.mode));
        }
        set
    });
    let mut groups: BTreeMap<&[(usize, Mode)], Captures> = BTreeMap::new();
    for (root, places) in &places {
        groups.entry(places).or_default().insert(Capability::new(*root, Mode::Write));
    }
    let hidden: Vec<(Var, Captures)> = groups.into_values().map(|roots| (env.fresh(), roots)).collect();
    let witness_of: BTreeMap<Var, Var> =
        hidden.iter().flat_map(|(witness, roots)| roots.iter().map(|root| (root.var(), *witness))).collect();
    let hide = |element: &Capability| -> Capability {
        witness_of
            .get(&element.var())
            .map_or(element.clone(), |witness| Capability::new(*witness, element.mode))
    };
    let ty: Type = widened.rewrite(&mut |set, _| set.iter().map(hide).collect());

    Generalized {
        packed: Packed { witnesses: hidden.iter().map(|(witness, _)| *witness).collect(), ty },
        hidden,
        stuck: stuck.map(|path| (path, widened)),
    }
}

/// `ty` with each tracked part a `fresh` of its own, as Rust needs it.
pub fn all_fresh(env: &Env, ty: &Type) -> Packed {
    let mut witnesses: Vec<Var> = Vec::new();
    let ty: Type = ty.rewrite(&mut |set, site| {
        let (free, bound): (Vec<&Capability>, Vec<&Capability>) =
            set.iter().partition(|element| site.is_free(element.var()));
        let mut set: Captures = bound.into_iter().cloned().collect();
        if let Some(mode) = free.iter().map(|element| element.mode.min(Mode::Write)).max() {
            witnesses.push(env.fresh());
            set.insert(Capability::new(witnesses[witnesses.len() - 1], mode));
        }
        set
    });
    Packed { witnesses, ty }
}

/// What packing `value` consumes.
pub fn given_away(witnesses: &[Captures], value: Var, span: Span) -> Vec<Use> {
    let each =
        |witness: &Captures| Use::each(&witness.qualified(Mode::Consume), value, &Action::Return, span);
    witnesses.iter().flat_map(each).collect()
}

/// Those of `uses` that take what an earlier one has taken.
pub fn taken_twice(uses: &[Use]) -> impl Iterator<Item = &Use> {
    let mut taken: Captures = Captures::EMPTY;
    uses.iter().filter(move |used| {
        let is_taken: bool = taken.covers(&used.capability);
        taken.insert(used.capability.clone());
        is_taken
    })
}
