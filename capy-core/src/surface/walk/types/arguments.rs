//! Reading what stands in the brackets of a type, `own`, and the type of a node.

use super::written::{Position, Reading};
use crate::calculus::{Captures, ClassId, ClassKind, Constructor, Object, Path, Shape, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Name;
use crate::surface::state::entity::Entity;
use crate::surface::state::members::{Member, MemberKind};
use crate::surface::types::solve::with_holes;
use crate::surface::walk::Checker;
use crate::surface::walk::expressions::places::Place;
use crate::surface::wording::nodes::{no_inner_class, no_owner};
use crate::syntax::ast::{self, TypeKind};

/// The library's classes whose last type argument may be `own`.
const HOLDERS: [&str; 4] = ["Option", "Queue", "Map", "_OwnList"];

/// Whether `ty` says that a `var` or a field owns its value: `own T`, `Option[own T]` or `List[own T]`.
pub fn says_own(ty: &ast::Type) -> bool {
    match &ty.kind {
        TypeKind::Own(_) => true,
        TypeKind::Named { name, args } => {
            matches!((&*name.text, &args[..]), ("Option" | "List", [element]) if says_own(element))
        }
        _ => false,
    }
}

impl<'a> Checker<'a> {
    /// A type argument, where a bare mutable type is frozen.
    pub(super) fn argument(&mut self, ty: &'a ast::Type, reading: &mut Reading) -> Type {
        let read: Type = match &ty.kind {
            TypeKind::Own(_) => self.element(ty, reading),
            _ => self.part(ty, reading, true),
        };
        self.type_argument_fits(read, ty.span)
    }

    /// The element of a type that can hold `own` ones.
    pub(super) fn element(&mut self, ty: &'a ast::Type, reading: &mut Reading) -> Type {
        match &ty.kind {
            TypeKind::Own(owned) => Type::own(self.writable_shape(owned, reading)),
            _ if says_own(ty) => Type::own(self.writable_shape(ty, reading)),
            _ => self.argument(ty, reading),
        }
    }

    /// The `T` of `Mutex[T]`, where `own` is implied.
    pub fn locked_type(&mut self, ty: &'a ast::Type, reading: &mut Reading) -> Type {
        let ty: &'a ast::Type = if let TypeKind::Own(owned) = &ty.kind { owned } else { ty };
        match &ty.kind {
            TypeKind::Named { name, .. } if self.is_type_parameter(name) => self.argument(ty, reading),
            _ => self.writable_shape(ty, reading),
        }
    }

    pub(super) fn atomic_type(&mut self, written: Option<&'a ast::Type>) -> Type {
        let Some(written) = written else { return Type::INT };
        match self.pure_type(written, "what an `Atomic` holds") {
            ty if matches!(ty.shape, Shape::Bool | Shape::Error) || ty == Type::INT => ty,
            _ => {
                let error: Diagnostic =
                    Diagnostic::new(Code::Type, written.span, "an `Atomic` holds an `Int` or a `Bool`");
                self.fail_type(error.help("put anything else into a mutable value, and that into a `Mutex`"))
            }
        }
    }

    pub(super) fn class_arguments(
        &mut self,
        id: ClassId,
        written: &'a [ast::Type],
        reading: &mut Reading,
    ) -> Vec<Type> {
        let (class, mut args): (_, Vec<Type>) = (self.env.class(id), Vec::new());
        let (params, is_holder) = (class.types.clone(), HOLDERS.iter().any(|name| class.is_library(name)));
        let (types, sets): (Vec<&ast::Type>, Vec<&ast::Type>) =
            written.iter().partition(|arg| !matches!(arg.kind, TypeKind::Captures(_)));
        if types.len() != params.len() {
            let message: String = format!(
                "`{}` takes types for its type parameters, and sets such as `{{a}}` for its capture parameters",
                class.name.text
            );
            return vec![
                self.fail_type(Diagnostic::new(Code::Type, written[0].span, message));
                written.len()
            ];
        }
        for (at, arg) in types.iter().enumerate() {
            args.push(if is_holder && at + 1 == types.len() {
                self.element(arg, reading)
            } else {
                self.argument(arg, reading)
            });
        }
        if let Some(first) = written.first().filter(|_| !self.context.bounds_are_open) {
            self.require_bounds(&params, &args, first.span);
        }
        for arg in sets {
            let TypeKind::Captures(set) = &arg.kind else { continue };
            let set: Captures = self.written_captures(set, reading);
            args.push(self.type_argument_fits(Type::TOP.capturing(&set), arg.span));
        }
        args
    }

    /// A whole type in the brackets of a call or a collection, where `any` would mean nothing.
    pub fn written_argument(&mut self, ty: &'a ast::Type) -> Type {
        let (read, holes): (Type, Vec<Var>) = self.read_whole(ty, Position::Pure, Self::element);
        if !read.mentions().iter().any(|element| holes.contains(&element.var())) {
            return read;
        }
        self.fail_type(self.words().open_type_argument(
            &with_holes(&read, &holes),
            self.context.class.is_some(),
            ty.span,
        ))
    }

    /// What a `var` or a field of the type `written` owns, if it says so.
    pub fn own_variable_type(&mut self, written: &'a ast::Type) -> Option<Type> {
        let ty: Type = says_own(written).then(|| self.written_argument(written))?;
        Some(ty.owned().cloned().unwrap_or(Type::ERROR))
    }

    /// `g.Node`
    pub(super) fn node_type(&mut self, owner: &[Name], name: &Name) -> Type {
        let Some(place) = self.owner_named(owner) else { return Type::ERROR };
        let class: Option<ClassId> = place.ty.as_object().and_then(Object::class);
        let found = class.and_then(|class| {
            Some((self.members.own(class, &name.text).copied()?, self.arena_field(class)?))
        });
        match (found, place.ty.as_object(), &place.identity) {
            (Some((Member { kind: MemberKind::Class(inner), .. }, arena)), Some(object), Some(identity)) => {
                node(inner, &object.args, identity.select(&[arena]))
            }
            _ if place.ty.has_error() => Type::ERROR,
            _ => self.fail_type(no_inner_class(&self.words().show_shape(&place.ty), name)),
        }
    }

    /// `this`, a `val`, a parameter, or a path of `val` fields from one.
    fn owner_named(&mut self, path: &[Name]) -> Option<Place> {
        let (first, rest): (&Name, &[Name]) = path.split_first()?;
        let (start, fields): (Var, &[Name]) = match self.lookup(&first.text) {
            Some(Entity::Value(var)) => (var, rest),
            Some(Entity::Member(this)) => (this, path),
            Some(Entity::Invalid) => (self.error_value(first.span), &[]),
            found => {
                let is_class: bool = matches!(found, Some(Entity::Class(_)));
                match found {
                    None => self.unknown_name(first, &[]),
                    Some(_) => self.report(no_owner(first, is_class)),
                }
                return None;
            }
        };
        let mut place: Place = self.place_of(start);
        for name in fields {
            let field = self.field_named(&place, name)?;
            let class = self.env.class(field.class);
            if class.kind != ClassKind::Class || class.fields[field.index].kind.is_var() {
                self.report(no_owner(name, false));
                return None;
            }
            place = self.enter_field(place, field, name.span);
        }
        Some(place)
    }
}

/// The type of an instance of `inner` in `arena`, whose owner has the type arguments `args`.
pub fn node(inner: ClassId, args: &[Type], arena: Path) -> Type {
    let args: Vec<Type> = args.iter().cloned().chain([Type::home(arena)]).collect();
    Type::object(Constructor::Class(inner), args, Captures::EMPTY)
}
