//! What keeps a holder or an owner of nodes from being lent to Rust.

use super::{Container, RustType};
use crate::calculus::{ClassId, ClassKind, Constructor, Program};
use rustc_hash::FxHashSet;

/// Whether `val` fields lead from an instance to an owner, so that the type of a node can start at it.
pub fn leads_to_owner(program: &Program, start: ClassId) -> bool {
    let (mut pending, mut seen): (Vec<ClassId>, FxHashSet<ClassId>) = (vec![start], FxHashSet::default());
    while let Some(class) = pending.pop() {
        let mut fields = program.classes[class.0].fields.iter().filter(|field| !field.kind.is_var());
        let has_arena: bool = fields.any(|field| {
            field.ty.any_part(&mut |part| {
                let Some(object) = part.as_object() else { return false };
                pending.extend(object.class().filter(|next| seen.insert(*next)));
                object.constructor == Constructor::Arena
            })
        });
        if has_arena {
            return true;
        }
    }
    false
}

/// Rust reads a holder's elements side by side, so it gets a copy of the bytes of each. That would be wrong
/// for a type of Rust's own, which may change behind a shared reference.
pub fn can_be_viewed(program: &Program, element: &RustType) -> bool {
    let RustType::Own(owned) = element else { return true };
    match &**owned {
        RustType::Container(_, Container::Array | Container::Buffer, inner) => can_be_viewed(program, inner),
        RustType::Class(_, id, _) if matches!(program.classes[id.0].kind, ClassKind::Extern(_)) => false,
        _ => !owned.any_part(&|part| matches!(part, RustType::Param(_))),
    }
}
