//! Reading a written type: aliases, mode inference, and what each `any` means where it stands.

use crate::calculus::{Capability, Captures, Constructor, Mode, Number, Packed, Shape, Signature, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::library;
use crate::limits::TYPE_SIZE;
use crate::span::{Name, Span};
use crate::surface::state::entity::{AliasId, TypeEntity};
use crate::surface::state::scopes::Scope;
use crate::surface::types::solve::with_holes;
use crate::surface::walk::Checker;
use crate::surface::wording::count;
use crate::surface::wording::holding::misplaced_own;
use crate::surface::wording::limits::type_too_large;
use crate::syntax::ast::{self, TypeKind};

/// The types that are neither numbers nor classes of the library.
const PRELUDE: &[&str] = &[
    "Bool",
    "Boolean",
    "Char",
    "Unit",
    "String",
    "Any",
    "List",
    "ThreadHandle",
    "Ref",
    "Array",
    "Buffer",
    "Set",
    "Channel",
    "Mutex",
    "Atomic",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    /// A parameter, field, `val` or ascription.
    Binding,
    Result,
    /// A type argument, an element or a bound.
    Pure,
}

/// The reading of one written type.
pub struct Reading {
    pub position: Position,
    /// One variable for each `any` or `fresh`, from left to right.
    pub holes: Vec<Var>,
}

impl Reading {
    pub fn at(position: Position) -> Reading {
        Reading { position, holes: Vec::new() }
    }
}

/// A type whose outermost capture set, if it has none, is still to be decided by its surroundings.
struct Bare {
    ty: Type,
    has_captures: bool,
    is_marked_read_only: bool,
}

impl From<Type> for Bare {
    fn from(ty: Type) -> Bare {
        Bare { ty, has_captures: true, is_marked_read_only: false }
    }
}

impl<'a> Checker<'a> {
    /// A whole written type, and the variables that stand for its `any`s.
    pub fn written(&mut self, ty: &'a ast::Type, position: Position) -> (Type, Vec<Var>) {
        self.read_whole(ty, position, |checker, ty, reading| {
            checker.part(ty, reading, position == Position::Pure)
        })
    }

    pub fn read_whole(
        &mut self,
        ty: &'a ast::Type,
        position: Position,
        read: impl FnOnce(&mut Self, &'a ast::Type, &mut Reading) -> Type,
    ) -> (Type, Vec<Var>) {
        let is_outermost: bool = self.context.type_parts.is_none();
        let was_rejected: bool = self.errors.take_rejection();
        let mut reading: Reading = Reading::at(position);
        let mut read: Type = read(self, ty, &mut reading);
        if is_outermost {
            let parts: usize = self.context.type_parts.take().unwrap_or(0);
            if parts > TYPE_SIZE || read.is_too_large() {
                self.report(type_too_large(ty.span));
            }
        }
        if self.errors.is_rejected() {
            read = Type::ERROR;
        }
        if was_rejected {
            self.errors.reject();
        }
        (read, reading.holes)
    }

    /// A bound or a key. `place` names which.
    pub fn pure_type(&mut self, ty: &'a ast::Type, place: &str) -> Type {
        let (read, holes): (Type, Vec<Var>) = self.written(ty, Position::Pure);
        self.require_pure(with_holes(&read, &holes), place, ty.span)
    }

    /// `ty` read-write, whatever its captures say. They are left out, and so is the `any` of a `^`.
    pub(super) fn writable_shape(&mut self, ty: &'a ast::Type, reading: &mut Reading) -> Type {
        let Bare { ty: read, is_marked_read_only, .. } = self.bare(ty, reading, true);
        let is_variable: bool = matches!(read.shape, Shape::Var(_)) && ty.span.is_library();
        if read.captures.iter().any(|element| !reading.holes.contains(&element.var())) {
            let error: Diagnostic =
                Diagnostic::new(Code::Capture, ty.span, "what is `own` captures nothing but its holder");
            return self.fail_type(error.help("leave out either `own` or the capture set"));
        }
        if (self.env.is_writable_type(&read) && !is_marked_read_only) || is_variable {
            return read.stripped();
        }
        if self.is_in_doubt(&read) {
            self.errors.reject();
            return Type::ERROR;
        }
        self.fail_type(self.words().not_ownable(&read, ty.span))
    }

    /// `bare_is_frozen` says what a mutable type without a capture set means here.
    pub(super) fn part(&mut self, ty: &'a ast::Type, reading: &mut Reading, bare_is_frozen: bool) -> Type {
        let Bare { mut ty, has_captures, is_marked_read_only } = self.bare(ty, reading, bare_is_frozen);
        if !self.env.is_mutable_type(&ty) {
            return ty;
        }
        if !has_captures && !bare_is_frozen {
            reading.holes.push(self.env.fresh());
            ty.captures.insert(Capability::new(reading.holes[reading.holes.len() - 1], Mode::Read));
        }
        if is_marked_read_only || self.env.reads_only(&ty.captures) { ty.view() } else { ty }
    }

    fn bare(&mut self, ty: &'a ast::Type, reading: &mut Reading, bare_is_frozen: bool) -> Bare {
        let parts: &mut usize = self.context.type_parts.get_or_insert(0);
        *parts += 1;
        if *parts > TYPE_SIZE {
            return Type::ERROR.into();
        }
        match &ty.kind {
            TypeKind::Invalid => Type::ERROR.into(),
            TypeKind::Own(_) => self.fail_type(misplaced_own(ty.span)).into(),
            TypeKind::Captures(_) => self
                .fail_type(Diagnostic::new(Code::Type, ty.span, "expected a type, found a capture set"))
                .into(),
            TypeKind::Inner(owner, name) => self.node_type(owner, name).into(),
            TypeKind::Named { name, args } => self.named(name, args, reading, bare_is_frozen, ty.span),
            TypeKind::Tuple(parts) => {
                Type::tuple(parts.iter().map(|part| self.part(part, reading, bare_is_frozen)).collect())
                    .into()
            }
            TypeKind::Capturing(inner, captures) => {
                let inner: Bare = self.bare(inner, reading, bare_is_frozen);
                let set: Captures = self.written_captures(captures, reading);
                if matches!(inner.ty.shape, Shape::Tuple(_)) && !set.is_empty() {
                    let error: Diagnostic =
                        Diagnostic::new(Code::Type, ty.span, "a tuple has no capture set of its own");
                    self.report(error.help("write one on each tracked part, as in `(Ref[Int]^, Int)`"));
                }
                Bare { ty: inner.ty.capturing(&set), has_captures: true, ..inner }
            }
            TypeKind::ReadOnly(inner) => {
                let inner: Bare = self.bare(inner, reading, bare_is_frozen);
                if !self.env.is_mutable_type(&inner.ty) {
                    if self.is_in_doubt(&inner.ty) {
                        return Type::ERROR.into();
                    }
                    let message: String = format!(
                        "`ro` needs a mutable type, and `{}` is not known to be one",
                        self.words().show_shape(&inner.ty)
                    );
                    self.report(
                        Diagnostic::new(Code::Type, ty.span, message)
                            .help("to allow only reading, write the captures as `{any.rd}`"),
                    );
                    return Type::ERROR.into();
                }
                Bare { is_marked_read_only: true, ..inner }
            }
            TypeKind::Function { params, captures, result } => {
                self.arrow(&[], params, captures, result, reading).into()
            }
            TypeKind::Polymorphic { generics, captures, result } => {
                self.arrow(generics, &[], captures, result, reading).into()
            }
        }
    }

    fn named(
        &mut self,
        name: &Name,
        args: &'a [ast::Type],
        reading: &mut Reading,
        bare_is_frozen: bool,
        span: Span,
    ) -> Bare {
        let entity: Option<TypeEntity> = self.lookup_type(name);
        let arity: usize = match (&entity, &*name.text) {
            (Some(TypeEntity::Type(ty)), _) if ty.shape == Shape::Error => return Type::ERROR.into(),
            (Some(TypeEntity::Class(class)), _) => self.env.class(*class).arity(),
            (Some(TypeEntity::Alias(alias)), _) => self.items.aliases[alias.0].params.len(),
            (None, "List" | "Ref" | "Array" | "Buffer" | "Set" | "Channel" | "Mutex") => 1,
            (None, "Atomic") => args.len().min(1),
            (None, "Lazy" | "Fresh" | "Items") if span.is_library() => 1,
            (Some(TypeEntity::Type(_)), _) | (None, "Nothing") => 0,
            (None, known) if PRELUDE.contains(&known) || Number::named(known).is_some() => 0,
            (None, _) => {
                let known =
                    PRELUDE.iter().copied().chain(Number::ALL.map(Number::name)).chain(library::classes());
                self.unknown_type(name, &known.collect::<Vec<&str>>());
                return Type::ERROR.into();
            }
        };
        if args.len() != arity {
            let message: String =
                format!("`{}` takes {}, not {}", name.text, count(arity, "type argument"), args.len());
            self.report(Diagnostic::new(Code::Type, span, message));
            return Type::ERROR.into();
        }
        let object = |constructor: Constructor, args: Vec<Type>| -> Bare {
            Bare { has_captures: false, ..Type::object(constructor, args, Captures::EMPTY).into() }
        };
        match (entity, &*name.text) {
            (Some(TypeEntity::Type(ty)), _) => self.counted(ty).into(),
            (Some(TypeEntity::Class(class)), _) => {
                object(Constructor::Class(class), self.class_arguments(class, args, reading))
            }
            (Some(TypeEntity::Alias(alias)), _) => self.expand(alias, args, reading, bare_is_frozen),
            (None, "Ref") => object(Constructor::Ref, vec![self.part(&args[0], reading, true)]),
            (None, "Array" | "Items") => object(Constructor::Array, vec![self.element(&args[0], reading)]),
            (None, "Buffer") => object(Constructor::Buffer, vec![self.element(&args[0], reading)]),
            (None, "Channel") => object(Constructor::Channel, vec![self.element(&args[0], reading)]),
            (None, "Mutex") => object(Constructor::Mutex, vec![self.locked_type(&args[0], reading)]),
            (None, "Atomic") => object(Constructor::Atomic, vec![self.atomic_type(args.first())]),
            (None, "List") => match self.element(&args[0], reading) {
                own if own.owned().is_some() => self
                    .library_class("_OwnList", span)
                    .map_or(Type::ERROR.into(), |list| object(Constructor::Class(list), vec![own])),
                element => Type::list(element).into(),
            },
            (None, "Set") => {
                object(Constructor::Set, vec![self.pure_type(&args[0], "the elements of a `Set`")])
            }
            (None, marker @ ("Lazy" | "Fresh")) => {
                let result: Type = self.pure_type(&args[0], "a type argument");
                let result: Packed =
                    if marker == "Fresh" { Packed::fresh(&result, self.env.supply()) } else { result.into() };
                reading.holes.push(self.env.fresh());
                let any: Captures = Captures::of(reading.holes[reading.holes.len() - 1], Mode::Write);
                Type::function(Signature::returning(result), any).into()
            }
            (None, "Char") => Type::CHAR.into(),
            (None, "Bool" | "Boolean") => Type::BOOL.into(),
            (None, "Unit") => Type::UNIT.into(),
            (None, "String") => Type::STRING.into(),
            (None, "Any") => Type::TOP.into(),
            (None, "Nothing") => Type::BOTTOM.into(),
            (None, name) => Number::named(name).map_or(Type::pure(Shape::Thread), Type::number).into(),
        }
    }

    /// The argument of an alias counts each time that it is used.
    fn counted(&mut self, ty: Type) -> Type {
        let parts: &mut usize = self.context.type_parts.get_or_insert(0);
        let is_too_large: bool = ty.any_part(&mut |_| {
            *parts += 1;
            *parts > TYPE_SIZE
        });
        if is_too_large { Type::ERROR } else { ty }
    }

    /// An alias sees the names of the place where it is defined, and its `any`s are read where it is used.
    fn expand(
        &mut self,
        id: AliasId,
        args: &'a [ast::Type],
        reading: &mut Reading,
        bare_is_frozen: bool,
    ) -> Bare {
        let args: Vec<Type> = args.iter().map(|arg| self.argument(arg, reading)).collect();
        if !self.alias_is_valid(id) {
            return Type::ERROR.into();
        }
        let alias = &self.items.aliases[id.0];
        let (body, mut scope): (&'a ast::Type, Scope) = (alias.body, alias.scope.clone());
        for (param, arg) in alias.params.iter().zip(args) {
            scope.declare_type(param.text.clone(), TypeEntity::Type(arg));
        }
        self.in_scope(scope, |checker| checker.bare(body, reading, bare_is_frozen))
    }
}
