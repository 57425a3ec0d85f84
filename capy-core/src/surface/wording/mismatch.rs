//! The errors for a value that does not fit its expected type.

use super::Words;
use super::limits::comparison_too_long;
use crate::calculus::{Capability, Captures, Mode, Object, Permission, Shape, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;
use crate::surface::state::errors::Report;
use crate::surface::state::uses::{Action, Use};
use crate::surface::state::vars::History;
use crate::surface::types::subtyping::Mismatch;

impl Words<'_> {
    pub fn mismatch(&self, value: Var, expected: &Type, mismatch: &Mismatch, span: Span) -> Report {
        let actual: Type = self.env.type_of(value);
        match mismatch {
            Mismatch::Shape => self.shape_error(&actual, expected, span).into(),
            Mismatch::Permission if actual.as_object().is_some_and(|object| object.is_read_only()) => {
                let deed: String =
                    format!("stand where a writable `{}` is needed", self.show_shape(expected));
                self.read_only_error(value, &deed, span).into()
            }
            Mismatch::Permission => {
                let error: Diagnostic =
                    Diagnostic { code: Code::ReadOnly, ..self.shape_error(&actual, expected, span) };
                error.note("they differ in what may be written").into()
            }
            Mismatch::Captures(excess, allowed) => self.capture_error(value, excess, allowed, expected, span),
            Mismatch::Limit => comparison_too_long(span).into(),
        }
    }

    pub fn shape_error(&self, actual: &Type, expected: &Type, span: Span) -> Diagnostic {
        let (mut wanted, mut found): (String, String) = (self.show_shape(expected), self.show_shape(actual));
        if wanted == found {
            (wanted, found) = (self.show(expected), self.show(actual));
        }
        let error: Diagnostic =
            Diagnostic::new(Code::Type, span, format!("expected `{wanted}`, found `{found}`"));
        let has_own = |ty: &Type| -> bool { ty.any_part(&mut |part| part.owned().is_some()) };
        match (&actual.shape, &expected.shape) {
_ if !actual.stripped().is_pure() && actual.as_object().map(|object| object.constructor) == expected.as_object().map(|object| object.constructor) && self.frozen_help(expected).is_some() => {
    Diagnostic { code: Code::Capture, help: self.frozen_help(expected), ..error }
}
_ if actual.homes() != expected.homes() && actual.as_object().map(|node| node.constructor) == expected.as_object().map(|node| node.constructor) => self.other_owner(error),
_ if has_own(actual) != has_own(expected) && actual.as_object().is_some() && expected.as_object().is_some() => {
    error.help("a bare mutable element is frozen, and an `own` one belongs to its holder: write `own` in both types, or `freeze` the value")
}
            (_, Shape::Object(open)) if expected.any_part(&mut |part| part.shape == Shape::Bottom) && !self.env.is_mutable(open) => {
                error.help("write the whole type where the value starts, as in `var best: Option[Int] = None`")
            }
            (Shape::List(_), _) if self.env.is_library(expected, "Option") => error.help("`for .. yield` gives a `List`, so take its `.headOption`"),
(Shape::Function(function), Shape::Function(wanted)) if matches!(wanted.result.ty.shape, Shape::List(_)) && function.result.ty.shape != wanted.result.ty.shape => {
    error.help("its result must be a `List`, so end it with `.toList`")
}
_ if expected.any_part(&mut |part| part.shape == Shape::Bottom) => {
                error.help("an empty collection needs its element type written, as in `Buffer[Int]()` or `val xs: List[Int] = Nil`")
            }
            (Shape::Number(_), Shape::Number(to)) => error.help(format!("convert it with `.to{}`", to.name())),
            (Shape::Number(_), Shape::Char) => error.help("convert it with `.toChar`"),
            (Shape::String, Shape::Char) => error.help("a character is written in single quotes, and `s(0)` is the first of a string"),
            (Shape::Object(found), _) if found.class().is_some_and(|class| self.env.class(class).is_library("Option")) && found.args[0].shape == expected.shape => {
                error.help("say what happens on `None`, with `.getOrElse(..)` or a `match`")
            }
            (Shape::Number(_) | Shape::Char | Shape::Bool, Shape::String) => error.help("convert it with `.toString`"),
            (Shape::Function(signature), _) if signature.params.is_empty() && signature.result.ty.shape == expected.shape => {
                error.help("call it with `()`")
            }
            _ => error,
        }
    }

    /// `deed` completes "so it cannot".
    pub fn read_only_error(&self, value: Var, deed: &str, span: Span) -> Diagnostic {
        let (subject, ty): (String, Type) = (self.subject_name(value), self.env.type_of(value));
        let start: Var = self.env.path_of(value).var();

        let state: &str = if ty.captures.is_empty() { "frozen" } else { "read-only" };
        let error: Diagnostic =
            Diagnostic::new(Code::ReadOnly, span, format!("{subject} is {state}, so it cannot {deed}"));
        let writable = |ty: &Type| -> Option<String> {
            let object: &Object = ty.as_object().filter(|object| object.is_read_only())?;
            Some(self.show_shape(&Type::pure(Shape::Object(object.with_permission(Permission::ReadWrite)))))
        };
        let parameter = |root: &Capability| -> Option<(&str, String)> {
            let parameter = self.env.parameter_of(root.var())?;
            Some((&parameter.name.text, writable(&parameter.ty)?))
        };
        match (
            self.env.roots(&ty.captures).iter().find_map(parameter),
            self.maker(start).zip(writable(&self.env.type_of(start))),
        ) {
            _ if ty.captures.is_empty() => {
                let error: Diagnostic =
                    error.note("a frozen value may be shared by any thread, so nothing may change it");
                self.frozen_help(&ty)
                    .filter(|_| !self.was_frozen_here(start))
                    .map_or(error.clone(), |help| error.help(help))
            }
            (Some(("this", _)), _) => error.help("mark the method `update def`"),
            (Some((name, writable)), _) => error.help(format!("declare it as `{name}: {writable}^`")),
            (None, Some((maker, writable))) => error
                .note(format!("{maker} gives a read-only value, since its result type has no `^`"))
                .help(format!("write the result type of {maker} as `{writable}^`")),
            _ => error.note(format!(
                "its type is `{}`, and a read-only view never becomes writable again",
                self.show(&ty)
            )),
        }
    }

    /// Whether `value` is what a `freeze` or a parameter gave, and was got out of nothing.
    fn was_frozen_here(&self, value: Var) -> bool {
        match self.env.value(value).map(|value| &value.history) {
            Some(History::From(sources)) => sources.first().is_none_or(|source| {
                self.env.type_of(*source).shape == self.env.type_of(value).shape
                    && self.was_frozen_here(*source)
            }),
            _ => true,
        }
    }

    /// The function whose result `value` is, if that is declared read-only.
    fn maker(&self, value: Var) -> Option<String> {
        let History::From(sources) = &self.env.value(value)?.history else { return None };
        let function: Var = *sources.last()?;
        let result: Type = self.env.type_of(function).as_function()?.result.ty.clone();
        let is_users: bool = !self.env.name_of(function)?.span.is_library();
        self.value_name(function).filter(|_| is_users && result.as_object().is_some_and(Object::is_read_only))
    }

    fn capture_error(
        &self,
        value: Var,
        excess: &Capability,
        allowed: &Captures,
        expected: &Type,
        span: Span,
    ) -> Report {
        let roots: Captures = self.env.roots_of(excess);
        let root: &Capability =
            roots.iter().find(|root| !self.env.is_within(root, allowed)).unwrap_or(excess);
        let (subject, name, wanted): (String, String, String) =
            (self.subject_name(value), self.root_name(root.var()), self.show(expected));
        let used: Use = Use { capability: excess.clone(), via: value, action: Action::Access, span };
        let held: Option<Var> = allowed
            .iter()
            .map(Capability::var)
            .find(|held| self.env.is_made(*held) && self.env.name_of(*held).is_none());
        let message: String = match root.mode {
            _ if held.is_some() && root.mode != Mode::Consume => {
                format!(
                    "{subject} cannot stand here, where only {} can",
                    held.map(|held| self.root_name(held)).unwrap_or_default()
                )
            }
            Mode::Consume => format!("{subject} consumes {name}, but `{wanted}` may be called many times"),
            Mode::Write if self.env.is_within(&excess.qualified(Mode::Read), allowed) => {
                format!("{subject} may write {name}, but `{wanted}` may only read")
            }
            _ if expected.is_pure()
                && self.frozen_help(expected).is_some()
                && self.env.name_of(root.var()).is_none() =>
            {
                format!("{name} is not frozen, but only a frozen value can stand here")
            }
            _ if subject == name && expected.is_pure() => {
                format!("{subject} is tracked, but only a pure value can stand here")
            }
            _ if subject == name
                || self
                    .env
                    .type_of(value)
                    .captures
                    .iter()
                    .any(|own| self.env.path_of(value).path == own.path) =>
            {
                format!("{subject} is not among what `{wanted}` may capture")
            }
            _ if !excess.path.fields.is_empty() => {
                format!(
                    "{subject} reaches `{}`, which `{wanted}` does not allow",
                    self.notation().path(&excess.path)
                )
            }
            _ => format!("{subject} reaches {name}, which `{wanted}` does not allow"),
        };
        let mut error: Diagnostic = Diagnostic::new(Code::Capture, span, message);
        if let Some(story) = self.tell_body(value, root.var()) {
            error = error.note(format!("it {story}"));
        }
        error = error.note(format!("its type is `{}`", self.show(&self.env.type_of(value))));
        if held.is_some() {
            let help: String = match self.env.is_writable_type(expected) {
                _ if self.maker(value).is_some() => format!(
                    "a `var` takes new values only if it owns them, so write the result type of {} as `{}^`",
                    self.maker(value).unwrap_or_default(),
                    self.show_shape(expected)
                ),
                true => format!(
                    "keep it in a `var` of type `own {}`, or name both values in the type",
                    self.show_shape(expected)
                ),
                false => {
                    "name each value that it may reach, and write those in the type where it is declared"
                        .to_owned()
                }
            };
            error = error
                .note("what a cell, a `var` or a collection can hold is fixed when it is made")
                .help(help);
        }
        if let Some(help) =
            self.frozen_help(expected).filter(|_| self.env.type_of(value).as_function().is_none())
        {
            error = error.help(help);
        } else if expected.is_pure() && self.env.is_mutable_type(&self.env.type_of(value)) {
            error =
                error.help("`freeze` makes a mutable value pure; generic code takes a tracked one as `T^`");
        }
        self.conflict(error, root.var(), &[&used])
    }

    /// The type that would allow what `expected` does not.
    pub fn widening_help(&self, expected: &Type, mismatch: &Mismatch) -> Option<String> {
        let Mismatch::Captures(excess, _) = mismatch else { return None };
        let roots: Captures = self.env.roots_of(excess);
        let is_named: bool =
            roots.iter().all(|root| root.mode != Mode::Consume && self.env.name_of(root.var()).is_some());
        if let Some(lent) = roots
            .iter()
            .find(|root| self.env.parameter_of(root.var()).is_some() && self.env.depth_of(root.var()) > 0)
        {
            return Some(format!(
                "{} is lent only for this call, so keep a copy of it, or give the value back with a type that names it",
                self.root_name(lent.var())
            ));
        }
        let wider: String = self.show(&expected.capturing(&roots));
        (is_named && wider != self.show(expected) && !wider.contains("any") && !wider.contains("fresh"))
            .then(|| format!("where that type is written, allow it: `{wider}`"))
    }

    /// `what` completes "so it cannot".
    pub fn one_shot_error(&self, value: Var, root: Var, what: &str, span: Span) -> Report {
        let (subject, name): (String, String) = (self.subject_name(value), self.root_name(root));
        let mut error: Diagnostic = Diagnostic::new(
            Code::Capture,
            span,
            format!("{subject} consumes {name} when it is called, so it cannot {what}"),
        );
        if let Some(story) = self.tell_body(value, root) {
            error = error.note(format!("it {story}"));
        }
        let used: Use =
            Use { capability: Capability::new(root, Mode::Consume), via: value, action: Action::Call, span };
        let help: String = format!(
            "it can be called only once: call it directly, or let it take {name} as a `consume` parameter"
        );
        self.conflict(error.help(help), root, &[&used])
    }

    /// `cause` is the first error in the wrapper that was to convert the function `value`.
    pub fn conversion_error(&self, cause: Diagnostic, value: Var, target: &Type, span: Span) -> Diagnostic {
        let ty: Type = self.env.type_of(value);
        match cause.code {
            Code::Limit => cause,
            Code::Type => self.shape_error(&ty, target, span),
            Code::Capture
                if target.as_function().is_some_and(|wanted| {
                    self.frozen_help(&wanted.result.ty).is_some() && wanted.result.ty.is_pure()
                }) =>
            {
                Diagnostic { span, ..cause }
            }
            code => Diagnostic::new(
                code,
                span,
                format!("{} cannot be used as `{}`", self.subject_name(value), self.show_shape(target)),
            )
            .note(format!("its type is `{}`", self.show(&ty)))
            .note(format!("in a call through the expected type, {}", cause.message)),
        }
    }

    /// For a closure whose result reaches what it was only lent.
    pub fn lent_result_error(&self, value: Var, span: Span) -> Option<Diagnostic> {
        let ty: Type = self.env.type_of(value);
        let (function, named) = ty.as_function().map(|function| (function, function.result.ty.mentions()))?;
        let lent = function.captures.iter().find(|any| {
            self.env.is_inferred(any.var) && named.iter().any(|element| element.var() == any.var)
        })?;
        let error: Diagnostic = Diagnostic::new(
            Code::Capture,
            span,
            format!("the result of this closure reaches `{}`, which it is only lent", lent.name),
        );
        Some(error.help(format!(
            "do the work on `{}` inside the closure, and give a copy or a pure value",
            lent.name
        )))
    }

    /// `place` needs a pure type.
    pub fn tracked_error(&self, ty: &Type, place: &str, span: Span) -> Diagnostic {
        let message: String = format!("{place} must be pure, but `{}` is tracked", self.show(ty));
        Diagnostic::new(Code::Capture, span, message)
            .note("a pure type mentions no capability; frozen values are pure")
    }

    pub fn local_path_error(&self, local: &Capability, span: Span) -> Diagnostic {
        let path: String = self.notation().path(&local.path);
        let message: String =
            format!("the type of this value names `{path}`, which means nothing outside this block");
        Diagnostic::new(Code::Capture, span, message).help("write a type that names the whole object")
    }
}
