//! Which parts of a type are tracked.
//!
//! Generic code is not charged for what a type argument names, so it must not read that to print it. A tracked
//! argument is therefore marked, and gets a copy of the code of its own.

use super::repr::{Kind, Mark, Repr, Reprs, argument_of, type_arguments};
use crate::calculus::{Program, Shape, Type, Var};

impl Reprs {
    pub fn mark(&self, repr: Repr) -> Option<Mark> {
        if let Kind::Marked(mark) = self.kind(repr) { Some(*mark) } else { None }
    }

    /// What lies under its outermost mark.
    pub fn beneath(&self, repr: Repr) -> Repr {
        if self.mark(repr).is_some() { self.parts(repr)[0] } else { repr }
    }

    fn hidden(&mut self, repr: Repr) -> Repr {
        self.compose(Kind::Marked(Mark::Hidden), vec![self.unmarked(repr)])
    }

    fn mentions(&self, ty: &Type, types: &[(Var, Repr)], mark: Mark) -> bool {
        ty.any_part(&mut |part| match part.shape {
            Shape::Var(var) => argument_of(types, var).is_some_and(|repr| self.mark(repr) == Some(mark)),
            _ => false,
        })
    }

    fn is_tracked(&self, ty: &Type, types: &[(Var, Repr)]) -> bool {
        !ty.is_pure() || !ty.homes().is_empty() || self.mentions(ty, types, Mark::Hidden)
    }

    /// `ty` as the type argument of a call.
    pub fn argument(&mut self, program: &Program, ty: &Type, types: &[(Var, Repr)]) -> Repr {
        if ty.owned().is_none() && !self.is_tracked(ty, types) {
            return self.marked(program, ty, types);
        }
        let plain: Repr = self.erase(program, ty, types);
        self.hidden(plain)
    }

    /// `ty` with a mark on each tracked part, for code that prints or widens a value of it.
    pub fn marked(&mut self, program: &Program, ty: &Type, types: &[(Var, Repr)]) -> Repr {
        let plain: Repr = self.erase(program, ty, types);
        if self.is_oversized(plain) || !(self.is_tracked(ty, types) || self.mentions(ty, types, Mark::Shown))
        {
            return plain;
        }
        let parts: &[Type] = match &ty.shape {
            Shape::Var(var) if ty.captures.is_empty() => return argument_of(types, *var).unwrap_or(plain),
            Shape::Var(_) => return self.hidden(plain),
            Shape::Object(object) if ty.owned().is_some() => {
                return self.marked(program, &object.args[0], types);
            }
            Shape::Object(object) => type_arguments(program, object),
            Shape::Tuple(parts) => parts,
            Shape::List(element) => std::slice::from_ref(element),
            _ => return self.compose(Kind::Marked(Mark::Shown), vec![plain]),
        };
        let parts: Vec<Repr> = parts.iter().map(|part| self.marked(program, part, types)).collect();
        let whole: Repr = self.compose(self.kind(plain).clone(), parts);
        self.compose(Kind::Marked(Mark::Shown), vec![whole])
    }

    /// The types of the fields of an enum whose arguments may be marked.
    pub fn marked_fields(&mut self, program: &Program, repr: Repr) -> Vec<Repr> {
        let Kind::Enum(class) = self.kind(repr) else { return Vec::new() };
        let class = &program.classes[class.0];
        let types: Vec<(Var, Repr)> =
            class.types.iter().map(|param| param.var).zip(self.parts(repr).to_vec()).collect();
        class.fields.iter().map(|field| self.marked(program, &field.ty, &types)).collect()
    }

    /// A class or an enum at the arguments that its own methods run at. The library's `toString`s only print.
    pub fn as_receiver(&mut self, program: &Program, repr: Repr) -> Repr {
        let repr: Repr = self.beneath(repr);
        let kind: Kind = self.kind(repr).clone();
        if matches!(kind, Kind::Class(id) | Kind::Enum(id) if program.classes[id.0].name.span.is_library()) {
            return repr;
        }
        let parts = self.parts(repr);
        let parts =
            parts.iter().map(|part| if self.mark(*part).is_some() { self.hidden(*part) } else { *part });
        let parts: Vec<Repr> = parts.collect();
        self.compose(kind, parts)
    }
}
