//! The names and methods that every block starts with.

use super::postfix::{Head, Suffix};
use crate::calculus::{Builtin, Collection, Constructor, Literal, Sequence, Shape, Term, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::{Name, Span};
use crate::surface::state::entity::{Entity, TypeEntity};
use crate::surface::types::solve::with_holes;
use crate::surface::walk::Checker;
use crate::surface::walk::types::written::Position;
use crate::syntax::ast::{self, Expr, GenericArg};

pub const NAMES: &[&str] = &[
    "println",
    "assert",
    "runParallel",
    "spawn",
    "par",
    "join",
    "alloc",
    "read",
    "dealloc",
    "freeze",
    "Array",
    "Buffer",
    "List",
    "Nil",
];

/// A prelude name that no signature can describe.
#[derive(Clone, Copy)]
pub enum Form {
    Par,
    Join,
    Alloc,
    Read,
    Dealloc,
    Freeze,
    /// It may have no argument.
    Println,
    Collection(Collection),
}

/// A name, its primitive, and the lengths of its parameter lists.
type Method = (&'static str, Builtin, &'static [usize]);

const ARRAY: &[Method] = &[
    ("apply", Builtin::Get(Sequence::Array), &[1]),
    ("update", Builtin::Set(Sequence::Array), &[2]),
    ("size", Builtin::Size(Sequence::Array), &[]),
    ("len", Builtin::Size(Sequence::Array), &[]),
    ("swap", Builtin::Swap, &[2]),
    ("splitAt", Builtin::SplitAt, &[1, 1]),
    ("foreach", Builtin::Foreach(Sequence::Array), &[1]),
    ("toList", Builtin::ToList(Sequence::Array), &[]),
];

const BUFFER: &[Method] = &[
    ("apply", Builtin::Get(Sequence::Buffer), &[1]),
    ("update", Builtin::Set(Sequence::Buffer), &[2]),
    ("push", Builtin::Push, &[1]),
    ("pop", Builtin::Pop, &[0]),
    ("clear", Builtin::Clear, &[0]),
    ("size", Builtin::Size(Sequence::Buffer), &[]),
    ("len", Builtin::Size(Sequence::Buffer), &[]),
    ("toArray", Builtin::ToArray, &[0]),
    ("foreach", Builtin::Foreach(Sequence::Buffer), &[1]),
    ("toList", Builtin::ToList(Sequence::Buffer), &[]),
];

pub fn methods(shape: &Shape) -> &'static [Method] {
    match shape {
        Shape::Int => &[("toDouble", Builtin::IntToDouble, &[])],
        Shape::Double => &[("toInt", Builtin::DoubleToInt, &[])],
        Shape::String => &[
            ("size", Builtin::StringSize, &[]),
            ("toInt", Builtin::StringToInt, &[]),
            ("toDouble", Builtin::StringToDouble, &[]),
        ],
        Shape::Thread => &[("join", Builtin::JoinThread, &[0])],
        Shape::List(_) => &[
            ("head", Builtin::Head, &[]),
            ("tail", Builtin::Tail, &[]),
            ("isEmpty", Builtin::IsEmpty, &[]),
            ("size", Builtin::ListSize, &[]),
            ("reverse", Builtin::Reverse, &[]),
            ("map", Builtin::Map, &[1]),
            ("foreach", Builtin::ListForeach, &[1]),
            ("foldLeft", Builtin::FoldLeft, &[1, 1]),
        ],
        Shape::Object(object) if object.constructor == Constructor::Array => ARRAY,
        Shape::Object(object) if object.constructor == Constructor::Buffer => BUFFER,
        _ => &[],
    }
}

impl<'a> Checker<'a> {
    pub(super) fn prelude(&mut self, name: &Name) -> Option<Head> {
        let form = |form: Form| -> Head { Head::Form(form, name.clone()) };
        Some(match &*name.text {
            "assert" => Head::Callable(self.builtin_callable(Builtin::Assert, "assert", &[1])),
            "runParallel" => Head::Callable(self.builtin_callable(Builtin::RunParallel, "runParallel", &[2])),
            "spawn" => Head::Callable(self.builtin_callable(Builtin::Spawn, "spawn", &[1])),
            "Nil" => {
                let empty: Term = Term::Collection(Collection::List, Type::BOTTOM, Vec::new());
                Head::Value(self.emit(empty, Type::list(Type::BOTTOM), &[], name.span))
            }
            "println" => form(Form::Println),
            "par" => form(Form::Par),
            "join" => form(Form::Join),
            "alloc" => form(Form::Alloc),
            "read" => form(Form::Read),
            "dealloc" => form(Form::Dealloc),
            "freeze" => form(Form::Freeze),
            "List" => form(Form::Collection(Collection::List)),
            "Array" => form(Form::Collection(Collection::Array)),
            "Buffer" => form(Form::Collection(Collection::Buffer)),
            _ => return None,
        })
    }

    /// `Array.fill` and `Array.tabulate`.
    pub(super) fn array_function(&mut self, name: &Name) -> Head {
        match &*name.text {
            "fill" => Head::Callable(self.builtin_callable(Builtin::Fill, "Array.fill", &[1, 1])),
            "tabulate" => Head::Callable(self.builtin_callable(Builtin::Tabulate, "Array.tabulate", &[1, 1])),
            other => {
                let error: Diagnostic =
                    Diagnostic::new(Code::Name, name.span, format!("`Array` has no function `{other}`"));
                Head::Value(self.fail(
                    error.help("there are `Array(a, b)`, `Array.fill(n)(v)` and `Array.tabulate(n)(f)`"),
                ))
            }
        }
    }

    /// What follows `new`. A value of the same name does not hide a class there.
    pub(super) fn constructor_named(&mut self, name: &Name) -> Head {
        match (self.scopes.lookup_type(&name.text), &*name.text) {
            (Some(TypeEntity::Class(class)), _) => {
                self.constructor(class, name).map_or_else(|| self.no_head(name.span), Head::Callable)
            }
            (Some(_), _) if matches!(self.lookup(&name.text), Some(Entity::Invalid)) => {
                self.no_head(name.span)
            }
            (None, "Array") => Head::Form(Form::Collection(Collection::Array), name.clone()),
            (None, "Buffer") => Head::Form(Form::Collection(Collection::Buffer), name.clone()),
            (Some(_), _) | (None, "List" | "Ref" | "String" | "Int") => Head::Value(
                self.type_error(name.span, format!("`new` needs a class, and `{}` is not one", name.text)),
            ),
            (None, _) => {
                self.unknown_type(name, &["Array", "Buffer"]);
                self.no_head(name.span)
            }
        }
    }

    /// Takes the brackets and the arguments of a form from `suffixes`.
    pub(super) fn form(
        &mut self,
        form: Form,
        name: &Name,
        suffixes: &mut &[Suffix<'a>],
        hint: Option<&Type>,
    ) -> Var {
        if let Form::Println = form {
            return self.println(name, suffixes, hint);
        }
        let mut element: Option<&'a ast::Type> = None;
        if let [Suffix::Generics(args, span), rest @ ..] = *suffixes {
            *suffixes = rest;
            match (form, args) {
                (Form::Alloc | Form::Collection(_), [GenericArg::Type(ty)]) => element = Some(ty),
                _ => {
                    return self.type_error(
                        *span,
                        format!("`{}` does not take these arguments in brackets", name.text),
                    );
                }
            }
        }
        let [Suffix::Arguments(args, span), rest @ ..] = *suffixes else {
            let error: Diagnostic = Diagnostic::new(
                Code::Type,
                name.span,
                format!("`{}` is not a value: it must be called", name.text),
            );
            return self.fail(
                error.help(format!("to pass it on, wrap it in a closure, as in `x => {}(x)`", name.text)),
            );
        };
        *suffixes = rest;
        self.called_form(form, name, element, args, hint.filter(|_| rest.is_empty()), *span)
    }

    fn called_form(
        &mut self,
        form: Form,
        name: &Name,
        element: Option<&'a ast::Type>,
        args: &'a [Expr],
        hint: Option<&Type>,
        span: Span,
    ) -> Var {
        match (form, args) {
            (Form::Collection(kind), _) => self.collection(kind, element, args, hint, span),
            (Form::Par, [left, right]) => self.par(left, right, span),
            (Form::Join, [left, right]) => self.parallel_pair(left, right, hint, span),
            (Form::Alloc, [value]) => match element {
                Some(written) => {
                    let (content, holes): (Type, Vec<Var>) = self.written(written, Position::Pure);
                    self.alloc(value, Some(&with_holes(&content, &holes)), span)
                }
                None => {
                    let cell = hint
                        .and_then(Type::as_object)
                        .filter(|object| object.constructor == Constructor::Ref);
                    self.alloc(value, cell.map(|cell| &cell.args[0]), span)
                }
            },
            (Form::Read, [cell]) => self.cell_read(cell, span),
            (Form::Dealloc, [object]) => self.dealloc(object, span),
            (Form::Freeze, [object]) => self.freeze(object, hint, span),
            (Form::Par | Form::Join, _) => self.arity_error(&format!("`{}`", name.text), 2, args.len(), span),
            _ => self.arity_error(&format!("`{}`", name.text), 1, args.len(), span),
        }
    }

    fn println(&mut self, name: &Name, suffixes: &mut &[Suffix<'a>], hint: Option<&Type>) -> Var {
        if let [Suffix::Arguments([], span), rest @ ..] = *suffixes {
            *suffixes = rest;
            let nothing: Var = self.literal(Literal::String("".into()), *span);
            return self.primitive(Builtin::Println, &[nothing], *span);
        }
        let callable = self.builtin_callable(Builtin::Println, "println", &[1]);
        self.apply_callable(&callable, suffixes, hint, name.span)
    }
}
