//! What follows from an enum's fields: whether it has `==`, can be a key, or is covariant.

use super::{Class, ClassId, ClassKind, Object, Shape, Type, Var};

/// The classes of a program, by their ids.
pub type ClassTable<'c> = &'c dyn Fn(ClassId) -> Option<&'c Class>;

fn enum_of<'c>(object: &Object, classes: ClassTable<'c>) -> Option<(ClassId, &'c Class)> {
    let id: ClassId = object.class()?;
    classes(id).filter(|class| class.kind == ClassKind::Enum).map(|class| (id, class))
}

impl Type {
    /// Whether `==` applies: scalars, and tuples, lists and enums of them.
    pub fn is_comparable(&self, classes: ClassTable<'_>) -> bool {
        self.is_data(classes, true)
    }

    /// Whether it has an `==` under which each value equals itself, as a hash table needs.
    pub fn is_key(&self, classes: ClassTable<'_>) -> bool {
        self.is_data(classes, false)
    }

    fn is_data(&self, classes: ClassTable<'_>, with_floats: bool) -> bool {
        // Inside an enum a type variable stands for an argument, which is looked at where it is given.
        let (mut pending, mut seen): (Vec<(&Type, bool)>, Vec<ClassId>) = (vec![(self, false)], Vec::new());
        while let Some((ty, is_field)) = pending.pop() {
            match &ty.shape {
                Shape::Unit | Shape::Bool | Shape::Char | Shape::String | Shape::Bottom => {}
                Shape::Number(number) if with_floats || number.is_integer() => {}
                Shape::Var(_) | Shape::Error if is_field => {}
                Shape::Tuple(parts) => pending.extend(parts.iter().map(|part| (part, is_field))),
                Shape::List(element) => pending.push((element, is_field)),
                // Nodes are compared by identity.
                Shape::Object(object) if object.home().is_some() => {}
                Shape::Object(object) => {
                    let Some((id, class)) = enum_of(object, classes) else { return false };
                    pending.extend(object.args.iter().map(|arg| (arg, is_field)));
                    if !seen.contains(&id) {
                        seen.push(id);
                        pending.extend(class.fields.iter().map(|field| (&field.ty, true)));
                    }
                }
                _ => return false,
            }
        }
        true
    }
}

impl Object {
    /// Whether this is an enum that holds its type parameter at `position` only as data: in fields, tuples,
    /// lists and such enums. A value can then be rebuilt at a wider argument.
    pub fn is_covariant(&self, position: usize, classes: ClassTable<'_>) -> bool {
        if self.has_own_elements() {
            return false;
        }
        let mut pending: Vec<(&Object, usize)> = vec![(self, position)];
        let mut seen: Vec<(ClassId, usize)> = Vec::new();
        while let Some((object, position)) = pending.pop() {
            let Some((id, class)) = enum_of(object, classes) else { return false };
            if seen.contains(&(id, position)) {
                continue;
            }
            seen.push((id, position));
            let Some(param) = class.types.get(position) else { return false };
            if !class.fields.iter().all(|field| holds_as_data(&field.ty, param.var, &mut pending)) {
                return false;
            }
        }
        true
    }
}

/// Adds to `arguments` each type argument that `var` occurs in, which must be covariant in turn.
fn holds_as_data<'t>(ty: &'t Type, var: Var, arguments: &mut Vec<(&'t Object, usize)>) -> bool {
    let mentions = |ty: &Type| -> bool { ty.any_part(&mut |part| part.shape == Shape::Var(var)) };
    match &ty.shape {
        Shape::Tuple(parts) => parts.iter().all(|part| holds_as_data(part, var, arguments)),
        Shape::List(element) => holds_as_data(element, var, arguments),
        Shape::Object(object) => {
            object.args.iter().enumerate().filter(|(_, arg)| mentions(arg)).all(|(at, arg)| {
                arguments.push((object, at));
                holds_as_data(arg, var, arguments)
            })
        }
        Shape::Function(_) => !mentions(ty),
        _ => true,
    }
}
