//! The fields of the Rust enum or struct that stands for an enum.

use super::RustType;
use super::mapping::map_element;
use super::refusal::Refusal;
use crate::calculus::{Class, ClassId, FieldDecl, Program, Var};
use crate::diagnostic::Diagnostic;
use rustc_hash::FxHashSet;

fn map_field(program: &Program, field: &FieldDecl) -> Result<RustType, Refusal> {
    if field.ty.has_error() {
        return Ok(RustType::Invalid);
    }
    let ty: RustType = map_element(program, &field.ty)?;
    let is_param = |part: &RustType| matches!(part, RustType::Param(_));
    let is_generic_class = |part: &RustType| matches!(part, RustType::Class(..)) && part.any_part(&is_param);
    if ty.any_part(&is_generic_class) { Err(Refusal::ClassAtParameter) } else { Ok(ty) }
}

fn unboxed_fields(program: &Program, id: ClassId) -> impl Iterator<Item = RustType> {
    program.classes[id.0].fields.iter().map(|field| map_field(program, field).unwrap_or(RustType::Invalid))
}

/// Whether a value of the enum `start` can be or hold one of `sought`, with no `Vec` between them.
fn holds_in_place(program: &Program, start: ClassId, sought: ClassId) -> bool {
    let (mut pending, mut seen): (Vec<RustType>, FxHashSet<ClassId>) =
        (unboxed_fields(program, start).collect(), FxHashSet::from_iter([start]));
    while let Some(ty) = pending.pop() {
        match ty {
            RustType::Tuple(parts) => pending.extend(parts),
            RustType::Enum(_, id, args) => {
                pending.extend(args);
                if seen.insert(id) {
                    pending.extend(unboxed_fields(program, id));
                }
            }
            _ => {}
        }
    }
    seen.contains(&sought)
}

/// `ty` with `change` applied to the types right inside it.
fn rewritten(ty: RustType, change: &dyn Fn(RustType) -> RustType) -> RustType {
    let all = |parts: Vec<RustType>| -> Vec<RustType> { parts.into_iter().map(change).collect() };
    match ty {
        RustType::Tuple(parts) => RustType::Tuple(all(parts)),
        RustType::Enum(passing, id, args) => RustType::Enum(passing, id, all(args)),
        RustType::List(passing, element) => RustType::List(passing, Box::new(change(*element))),
        RustType::Boxed(inner) => RustType::Boxed(Box::new(change(*inner))),
        RustType::Container(passing, kind, element) => {
            RustType::Container(passing, kind, Box::new(change(*element)))
        }
        RustType::Own(inner) => RustType::Own(Box::new(change(*inner))),
        RustType::Channel(message) => RustType::Channel(Box::new(change(*message))),
        RustType::Atomic(content) => RustType::Atomic(Box::new(change(*content))),
        other => other,
    }
}

fn with_boxes(program: &Program, holder: ClassId, ty: RustType) -> RustType {
    match ty {
        RustType::Enum(_, id, _) if holds_in_place(program, id, holder) => RustType::Boxed(Box::new(ty)),
        RustType::List(..) | RustType::Channel(_) => ty,
        _ => rewritten(ty, &|part| with_boxes(program, holder, part)),
    }
}

fn instantiated(ty: RustType, class: &Class, args: &[RustType]) -> RustType {
    let RustType::Param(var) = ty else { return rewritten(ty, &|part| instantiated(part, class, args)) };
    class.types.iter().zip(args).find(|(param, _)| param.var == var).map_or(ty, |(_, arg)| arg.clone())
}

/// The Rust type of each field of the enum at `args`. With no `args` its type parameters stay.
pub fn rust_fields(program: &Program, id: ClassId, args: &[RustType]) -> Vec<RustType> {
    let field = |ty: RustType| instantiated(with_boxes(program, id, ty), &program.classes[id.0], args);
    unboxed_fields(program, id).map(field).collect()
}

/// Whether a value of `ty` can hold one of the type parameter. Rust refuses a parameter that is only passed on.
fn holds_param(program: &Program, ty: &RustType, var: Var, open: &mut Vec<Var>) -> bool {
    match ty {
        RustType::Param(found) => *found == var,
        RustType::Invalid => true,
        RustType::Enum(_, id, args) => (program.classes[id.0].types.iter().zip(args)).any(|(param, arg)| {
            holds_param(program, arg, var, open) && is_held(program, *id, param.var, open)
        }),
        _ => ty.parts().into_iter().any(|part| holds_param(program, part, var, open)),
    }
}

fn is_held(program: &Program, id: ClassId, var: Var, open: &mut Vec<Var>) -> bool {
    if open.contains(&var) {
        return false;
    }
    // One that turns out not to be held stays listed, so that it is looked at once.
    open.push(var);
    let is_held: bool = unboxed_fields(program, id).any(|field| holds_param(program, &field, var, open));
    open.retain(|other| !is_held || *other != var);
    is_held
}

/// The type parameters that no field holds.
pub fn idle_params(program: &Program, id: ClassId) -> impl Iterator<Item = usize> {
    let params = program.classes[id.0].types.iter().enumerate();
    params.filter(move |(_, param)| !is_held(program, id, param.var, &mut Vec::new())).map(|(at, _)| at)
}

/// One error for each field of a `pub enum` that cannot cross, and for its type parameters.
pub fn check(program: &Program, id: ClassId) -> Vec<Diagnostic> {
    let class: &Class = &program.classes[id.0];
    let refused = |field: &FieldDecl| -> Option<Diagnostic> {
        Some(
            map_field(program, field)
                .err()?
                .diagnostic(&format!("the field `{}`", field.name.text), field.name.span),
        )
    };
    if !class.captures.is_empty() {
        return vec![Refusal::CaptureParam.diagnostic(&format!("`{}`", class.name.text), class.name.span)];
    }
    let idle = idle_params(program, id).take(1).map(|at| {
        Refusal::IdleParam(class.types[at].name.clone())
            .diagnostic(&format!("`{}`", class.name.text), class.name.span)
    });
    class.fields.iter().filter_map(refused).chain(idle).collect()
}
