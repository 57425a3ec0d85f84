//! A name or member, and the bracket and argument lists behind it.

use super::call::Evaluated;
use super::callable::Argument;
use super::holders::asks_for_own;
use super::library::Overloads;
use super::partial::Partial;
use super::places::Place;
use super::prelude::Form;
use crate::calculus::{Builtin, Callee, Collection, Mode, Shape, Signature, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::{Name, Span};
use crate::surface::state::emitter::Point;
use crate::surface::state::entity::Entity;
use crate::surface::types::callable::{Callable, Generics, problem, slots};
use crate::surface::walk::Checker;
use crate::surface::wording::count;
use crate::syntax::ast::{Expr, ExprKind, GenericArg};
use std::rc::Rc;

/// What a name or member turns out to be.
pub enum Head {
    Value(Var),
    /// The result of a method that takes nothing, so `()` may follow.
    Total(Var),
    Field(Place),
    Callable(Callable),
    Overloads(Overloads),
    /// A case of whichever enum is expected.
    Case(Name),
    Form(Form, Name),
}

/// Each has the span of the whole expression that it ends.
#[derive(Clone, Copy)]
pub enum Suffix<'a> {
    Generics(&'a [GenericArg], Span),
    Arguments(&'a [Expr], Span),
}

pub fn written(args: &[Expr]) -> Vec<Argument<'_>> {
    args.iter().map(Argument::Written).collect()
}

/// The warning for `new Array[T](n)`, given what follows `Array`.
fn sized_array(suffixes: &[Suffix<'_>]) -> Option<Diagnostic> {
    let first: &Suffix<'_> = suffixes.iter().find(|suffix| matches!(suffix, Suffix::Arguments(..)))?;
    let Suffix::Arguments([only], span) = first else { return None };
    let n: String = match &only.kind {
        ExprKind::Int(value) => value.to_string(),
        ExprKind::Name(name) => name.text.to_string(),
        _ => "n".to_owned(),
    };
    let message: String = format!("this array has the one element `{n}`, while in Scala that is its size");
    let help: String =
        format!("write `Array({n})` for the one element, or `Array.fill({n})(0)` for that many");
    Some(Diagnostic::new(Code::Type, *span, message).help(help))
}

impl<'a> Checker<'a> {
    pub(super) fn postfix(&mut self, expr: &'a Expr, hint: Option<&Type>) -> Var {
        let mut suffixes: Vec<Suffix<'a>> = Vec::new();
        let mut base: &'a Expr = expr;
        loop {
            let (suffix, inner): (Suffix<'a>, &'a Expr) = match &base.kind {
                ExprKind::Call(inner, args) => (Suffix::Arguments(args, base.span), inner),
                ExprKind::Instantiate(inner, args) => (Suffix::Generics(args, base.span), inner),
                _ => break,
            };
            suffixes.push(suffix);
            base = inner;
        }
        suffixes.reverse();
        let has_arguments: bool = suffixes.iter().any(|suffix| matches!(suffix, Suffix::Arguments(..)));
        if matches!(base.kind, ExprKind::New(_)) && !has_arguments {
            suffixes.push(Suffix::Arguments(&[], expr.span));
        }
        let head: Head = self.head(base);
        if let (ExprKind::New(_), Head::Form(Form::Collection(Collection::Array), _)) = (&base.kind, &head) {
            sized_array(&suffixes).into_iter().for_each(|warning| self.errors.warn(warning));
        }
        self.apply(head, &suffixes, hint, base.span)
    }

    pub(super) fn head(&mut self, expr: &'a Expr) -> Head {
        match &expr.kind {
            ExprKind::Name(name) => self.name(name),
            ExprKind::New(name) => self.constructor_named(name),
            ExprKind::Select(object, name) => {
                if let ExprKind::Name(owner) = &object.kind
                    && let Some(head) = self.companion_member(owner, name)
                {
                    return head;
                }
                let subject: Place = self.subject(object);
                self.member(subject, name, object.span)
            }
            _ => Head::Value(self.expr(expr, None)),
        }
    }

    pub(super) fn name(&mut self, name: &Name) -> Head {
        match self.lookup(&name.text) {
            Some(Entity::Value(value)) => {
                self.mention(value, name.span);
                self.items.first_values.note_read(value, name, self.env.depth());
                Head::Value(self.purified_this(value, name.span))
            }
            Some(Entity::Cell(cell)) => Head::Value(self.read(cell, name.span)),
            Some(Entity::Owner(owner)) => Head::Value(self.read_owner(owner, name)),
            Some(Entity::Inner(class, arena)) => self
                .node_constructor(class, arena, name)
                .map_or_else(|| self.no_head(name.span), Head::Callable),
            Some(Entity::Def(item)) => {
                self.item_callable(item, name).map_or_else(|| self.no_head(name.span), Head::Callable)
            }
            Some(Entity::Class(class)) => {
                self.constructor(class, name).map_or_else(|| self.no_head(name.span), Head::Callable)
            }
            Some(Entity::Case) => Head::Case(name.clone()),
            Some(Entity::Member(this)) => self.member(self.place_of(this), name, name.span),
            Some(Entity::CaptureParam(_)) => Head::Value(
                self.type_error(name.span, format!("`{}` is a capture parameter, not a value", name.text)),
            ),
            Some(Entity::Unborn) => {
                self.unborn_error(name);
                self.no_head(name.span)
            }
            Some(Entity::Invalid) => self.no_head(name.span),
            None => self.prelude(name).unwrap_or_else(|| {
                self.unknown_name(name, &super::prelude::names());
                self.no_head(name.span)
            }),
        }
    }

    /// Stands for a name or member whose error has been reported.
    pub(super) fn no_head(&mut self, span: Span) -> Head {
        Head::Value(self.error_value(span))
    }

    pub(super) fn apply(
        &mut self,
        mut head: Head,
        mut suffixes: &[Suffix<'a>],
        hint: Option<&Type>,
        span: Span,
    ) -> Var {
        loop {
            let value: Var = match head {
                Head::Field(place) => self.load(&place, span),
                Head::Total(value) => {
                    if let [Suffix::Arguments([], _), rest @ ..] = suffixes {
                        suffixes = rest;
                    }
                    value
                }
                Head::Callable(callable) => self.apply_callable(&callable, &mut suffixes, hint, span),
                Head::Overloads(overloads) => {
                    let list = |suffix: &Suffix<'a>| {
                        if let Suffix::Arguments(args, _) = suffix { Some(args.len()) } else { None }
                    };
                    head = self.overload(&overloads, suffixes.iter().find_map(list));
                    continue;
                }
                Head::Case(name) => {
                    let expected: Option<&Type> =
                        hint.map(|hint| hint.as_function().map_or(hint, |function| &function.result.ty));
                    let callable: Option<Callable> =
                        self.case_named(&name, expected).and_then(|case| self.case_callable(case));
                    head = callable.map_or_else(|| self.no_head(name.span), Head::Callable);
                    continue;
                }
                Head::Form(form, name) => self.form(form, &name, &mut suffixes, hint),
                Head::Value(value) => match suffixes.split_off_first() {
                    None => return value,
                    Some(Suffix::Arguments(args, span)) => {
                        self.apply_value(value, &written(args), hint.filter(|_| suffixes.is_empty()), *span)
                    }
                    Some(Suffix::Generics(args, span)) => self.instantiate(value, args, *span),
                },
            };
            head = Head::Value(value);
        }
    }

    /// Takes from `suffixes` the brackets and as many lists as `callable` has.
    pub(super) fn apply_callable(
        &mut self,
        callable: &Callable,
        suffixes: &mut &[Suffix<'a>],
        hint: Option<&Type>,
        mut span: Span,
    ) -> Var {
        let mut partial: Partial<'_, 'a> =
            Partial { callable, generics: Generics::default(), args: Vec::new(), lists: 0 };
        let is_for_result: bool = callable.lists.is_empty()
            && callable.signature.types.len() == callable.class_types
            && callable.signature.explicit_captures().next().is_none();
        if let (Some(Suffix::Generics(args, end)), false) = (suffixes.first(), is_for_result) {
            (*suffixes, span) = (&suffixes[1..], *end);
            match self.written_generics(callable, args, span) {
                Some(generics) => partial.generics = generics,
                None => return self.error_value(span),
            }
        }
        while let (Some(Suffix::Arguments(args, end)), Some(length)) =
            (suffixes.first(), callable.lists.get(partial.lists))
        {
            if args.len() != *length {
                return self.arity_error(&callable.description, *length, args.len(), *end);
            }
            (*suffixes, span) = (&suffixes[1..], *end);
            partial.args.extend(written(args));
            partial.lists += 1;
        }
        let is_ours: bool = callable.library.is_some()
            || matches!(callable.callee, Callee::Builtin(Builtin::ToString | Builtin::Atomic(..)));
        if let (Some(Suffix::Arguments([], end)), [], true) = (suffixes.first(), &callable.lists[..], is_ours)
        {
            // A method of the library that takes nothing may be called with `()`, but those after a reader call its result.
            let value: Var = self.partial(&partial, None, *end);
            let updates: bool =
                callable.signature.params.first().is_some_and(|this| self.env.is_writable_type(&this.ty));
            if updates || self.env.type_of(value).as_function().is_none() {
                *suffixes = &suffixes[1..];
            }
            return value;
        }
        let hint: Option<&Type> = hint.filter(|_| suffixes.is_empty());
        match (callable.callee, &partial.args[..]) {
            (Callee::Builtin(Builtin::Fill), &[Argument::Written(size), Argument::Written(element)])
                if !self.is_constant(element) || asks_for_own(&partial.generics, hint) =>
            {
                self.fill_with_each(callable, &partial.generics, [size, element], hint, span)
            }
            // Without its `()`, and where no closure is meant, it is the reader that every collection has.
            (Callee::Builtin(Builtin::ToArray), [])
                if partial.lists == 0
                    && !callable.is_owning
                    && hint.is_some_and(|hint| {
                        hint.as_function().is_none() && hint.shape != Shape::Var(Var::UNKNOWN)
                    }) =>
            {
                match callable.receiver {
                    Some((buffer, _)) => self.items(buffer, span),
                    None => self.error_value(span),
                }
            }
            (Callee::Builtin(Builtin::SplitAt), [_])
                if hint.is_none()
                    && callable
                        .receiver
                        .is_some_and(|(array, _)| !self.env.is_writable_type(&self.env.type_of(array))) =>
            {
                let error: Diagnostic = Diagnostic::new(
                    Code::ReadOnly,
                    span,
                    "`splitAt` lends the halves of a read-write array to a closure",
                );
                self.fail(error.help("for two copies, write `(xs.take(n), xs.drop(n))`"))
            }
            _ => self.partial(&partial, hint, span),
        }
    }

    pub(super) fn arity_error(&mut self, callee: &str, wanted: usize, found: usize, span: Span) -> Var {
        self.type_error(span, format!("{callee} takes {}, not {found}", count(wanted, "argument")))
    }

    fn instantiate(&mut self, value: Var, args: &'a [GenericArg], span: Span) -> Var {
        let value: Var = self.promote(value, span);
        match self.env.type_of(value).shape {
            Shape::Error => value,
            Shape::Function(signature) if signature.is_generic() => {
                let callable: Callable = self.value_callable(value);
                match self.written_generics(&callable, args, span) {
                    Some(generics) => self.call(&callable, &generics, &[], None, span),
                    None => self.error_value(span),
                }
            }
            _ => self.type_error(
                span,
                format!("{} takes no arguments in brackets", self.words().subject_name(value)),
            ),
        }
    }

    /// Calls a value: a function, or an object with `apply`.
    pub fn apply_value(&mut self, value: Var, args: &[Argument<'a>], hint: Option<&Type>, span: Span) -> Var {
        let value: Var = self.promote(value, span);
        let ty: Type = self.env.type_of(value);
        match &ty.shape {
            Shape::Function(signature) if signature.is_generic() => {
                self.apply_generic(value, signature, args, hint, span)
            }
            Shape::Function(_) => self.call_list(&self.value_callable(value), args, hint, span),
            _ if self.has_member(&ty, "apply") && (!args.is_empty() || ty.as_object().is_some()) => {
                self.call_member(value, "apply", args, hint, span)
            }
            Shape::Error => {
                for arg in args {
                    if let Argument::Written(expr) = arg {
                        self.expr(expr, Some(&Type::ERROR));
                    }
                }
                self.error_value(span)
            }
            _ => {
                let message: String = format!(
                    "{} is of type `{}`, which takes no arguments",
                    self.words().subject_name(value),
                    self.words().show_shape(&ty)
                );
                let error: Diagnostic = Diagnostic::new(Code::Type, span, message);
                self.fail(if args.is_empty() { error.help("leave out the `()`") } else { error })
            }
        }
    }

    /// Calls something with one list of arguments.
    pub(super) fn call_list(
        &mut self,
        callable: &Callable,
        args: &[Argument<'a>],
        hint: Option<&Type>,
        span: Span,
    ) -> Var {
        match callable.lists.first() {
            Some(length) if *length == args.len() => self.partial(
                &Partial { callable, generics: Generics::default(), args: args.to_vec(), lists: 1 },
                hint,
                span,
            ),
            Some(0)
                if callable.receiver.is_none()
                    && matches!(callable.callee, Callee::Var(function) if self.env.value(function).is_some())
                    && callable.signature.result.ty.as_object().is_some() =>
            {
                let error: Diagnostic = Diagnostic::new(
                    Code::Type,
                    span,
                    format!("{} takes 0 arguments, not {}", callable.description, args.len()),
                );
                self.fail(
                    error.help("it is a function, so call it with `()` first, as in `buffer.toArray()`"),
                )
            }
            length => self.arity_error(&callable.description, length.copied().unwrap_or(0), args.len(), span),
        }
    }

    /// `f(x)` for `f: [T] -> A -> B`: the arguments tell how to instantiate it.
    fn apply_generic(
        &mut self,
        value: Var,
        outer: &Rc<Signature>,
        args: &[Argument<'a>],
        hint: Option<&Type>,
        span: Span,
    ) -> Var {
        let mut whole: Signature = (**outer).clone();
        while let Some(inner) = whole.result.ty.as_function().cloned().filter(|_| whole.params.is_empty()) {
            whole.types.extend(inner.types.iter().cloned());
            whole.captures.extend(inner.captures.iter().cloned());
            (whole.params, whole.result) = (inner.params.clone(), inner.result.clone());
            if !inner.is_generic() {
                break;
            }
        }
        let callable: Callable = self.value_callable(value);
        if whole.params.len() != args.len() {
            let instance: Var = self.call(&callable, &Generics::default(), &[], None, span);
            return self.apply_value(instance, args, hint, span);
        }
        let before_arguments: Point = self.emitter.here();
        let Evaluated { values, types } = self.evaluate(&whole, &Generics::default(), args, hint);
        let mut problem = problem(&whole, &Generics::default(), types.guidance(true));
        let mut slots = slots(&whole, &values);
        self.take_views(&mut slots);
        problem.solve(&self.env, &slots);
        let captures = problem.substitution.captures.iter().take(outer.explicit_captures().count());
        let generics: Generics = Generics {
            types: types.solved()[..outer.types.len()].to_vec(),
            captures: captures.map(|(_, set)| set.clone()).collect(),
        };
        let instance: Var = self.call(&callable, &generics, &[], None, span);
        // The instantiation comes first in the source, and can run first unless it depends on the arguments.
        let is_closed = |ty: &Type| -> bool { ty.is_pure() && ty.homes().is_empty() };
        if generics.captures.is_empty()
            && generics.types.iter().flatten().all(is_closed)
            && !self.env.roots(&callable.captures).has_mode(Mode::Consume)
        {
            self.emitter.move_last_to(before_arguments);
        }
        let values: Vec<Argument<'a>> =
            values.iter().map(|(value, span)| Argument::Value(*value, *span)).collect();
        self.apply_value(instance, &values, hint, span)
    }
}
