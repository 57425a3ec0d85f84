//! Which enums hold which. An enum's value holds its fields in place, so Rust must be able to spell them all.

use super::errors::Refusal;
use crate::calculus::{Class, ClassId, ClassKind, Constructor, Object, Program, Shape, Type};
use crate::diagnostic::Diagnostic;
use rustc_hash::FxHashSet;

/// Each enum in `ty` with its type arguments, other than behind a handle, which bounds the depth of a drop.
fn enums_in<'t>(program: &Program, ty: &'t Type, found: &mut Vec<(ClassId, &'t [Type])>) {
    let parts: &[Type] = match &ty.shape {
        Shape::Tuple(parts) => parts,
        Shape::List(element) => std::slice::from_ref(element),
        Shape::Object(Object {
            constructor: Constructor::Own | Constructor::Channel | Constructor::Mutex,
            args,
            ..
        }) => args,
        Shape::Object(object) => {
            let is_enum = |id: &ClassId| -> bool { program.classes[id.0].kind == ClassKind::Enum };
            let Some(id) = object.class().filter(is_enum) else { return };
            found.push((id, &object.args));
            &object.args
        }
        _ => return,
    };
    parts.iter().for_each(|part| enums_in(program, part, found));
}

fn enums_held(program: &Program, holder: ClassId) -> Vec<(ClassId, &[Type])> {
    let mut found: Vec<(ClassId, &[Type])> = Vec::new();
    program.classes[holder.0].fields.iter().for_each(|field| enums_in(program, &field.ty, &mut found));
    found
}

/// The enums that a value of `holder` can hold at any depth. A recursive enum is among its own.
pub fn enums_within(program: &Program, holder: ClassId) -> FxHashSet<ClassId> {
    let (mut pending, mut seen): (Vec<ClassId>, FxHashSet<ClassId>) = (vec![holder], FxHashSet::default());
    while let Some(next) = pending.pop() {
        pending
            .extend(enums_held(program, next).into_iter().map(|held| held.0).filter(|id| seen.insert(*id)));
    }
    seen
}

/// A type parameter of an enum, and whether the way to it has wrapped the argument in another type.
type Passage = (ClassId, usize, bool);

/// Whether the argument at `position` comes back to that position inside a larger type.
fn grows(program: &Program, id: ClassId, position: usize) -> bool {
    let (mut pending, mut seen): (Vec<Passage>, FxHashSet<Passage>) =
        (vec![(id, position, false)], FxHashSet::default());
    while let Some((holder, at, has_grown)) = pending.pop() {
        let param: Shape = Shape::Var(program.classes[holder.0].types[at].var);
        for (held, args) in enums_held(program, holder) {
            let passed =
                args.iter().enumerate().filter(|(_, arg)| arg.any_part(&mut |part| part.shape == param));
            let next = passed.map(|(at, arg)| (held, at, has_grown || arg.shape != param));
            pending.extend(next.filter(|passage| seen.insert(*passage)));
        }
    }
    seen.contains(&(id, position, true))
}

/// Refuses an enum that stands for endlessly many types.
pub fn check(program: &Program) -> Result<(), Diagnostic> {
    let is_endless = |(index, class): &(usize, &Class)| -> bool {
        class.kind == ClassKind::Enum && (0..class.types.len()).any(|at| grows(program, ClassId(*index), at))
    };
    let endless: Option<(usize, &Class)> = program.classes.iter().enumerate().find(is_endless);
    endless.map_or(Ok(()), |(_, class)| Err(Refusal::GrowingEnum.diagnostic(class.name.span)))
}
