//! The errors about the ways to hold mutable things: tracked type arguments, `own`, and owning `var`s.

use super::Words;
use super::story::Source;
use crate::calculus::{Capability, Constructor, Mode, Object, Shape, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::{Name, Span};
use crate::surface::capabilities::separation::Interference;
use crate::surface::state::errors::Report;
use crate::surface::state::uses::{Action, Use};

impl Words<'_> {
    pub fn own_type_argument(&self, ty: &Type, span: Span) -> Diagnostic {
        let element: String = self.show_shape(ty);
        Diagnostic::new(Code::Type, span, format!("`{element}` cannot stand for a type parameter"))
            .note("generic code may copy a value, and an `own` one has only one place")
            .help(format!("write the code for `{element}` itself, or pass a closure that reads one element"))
    }

    pub fn one_shot_type_argument(&self, ty: &Type, root: Var, span: Span) -> Diagnostic {
        let name: String = self.root_name(root);
        Diagnostic::new(
            Code::Capture,
            span,
            format!("`{}` consumes {name}, so it cannot be an element or a type argument", self.show(ty)),
        )
        .help(format!("let the closure take {name} as a `consume` parameter"))
    }

    /// `ty` stands in brackets, with an `any` that nothing tells.
    pub fn open_type_argument(&self, ty: &Type, is_in_class: bool, span: Span) -> Diagnostic {
        let error: Diagnostic = Diagnostic::new(
            Code::Capture,
            span,
            format!("`{}` must say here what it captures", self.show(ty)),
        );
        error.help(match (is_in_class, self.env.is_mutable_type(ty)) {
            (_, true) => format!(
                "write `own {}` for a value that nothing else holds, or name it, as in `^{{a}}`",
                self.show_shape(ty)
            ),
            (true, _) => CAPTURE_PARAMETER.to_owned(),
            (false, _) => {
                "name the capabilities, as in `Int ->{log} Unit`, or write `->` for none".to_owned()
            }
        })
    }

    pub fn tracked_inside_field(&self, ty: &Type, span: Span) -> Diagnostic {
        let message: String = format!(
            "a field can be tracked only at its outermost level, but `{}` is tracked inside",
            self.show(ty)
        );
        Diagnostic::new(Code::Capture, span, message).help(match ty.shape {
            Shape::Tuple(_) => "give each tracked part a field of its own",
            _ => CAPTURE_PARAMETER,
        })
    }

    pub fn tracked_var_field(&self, ty: &Type, span: Span) -> Diagnostic {
        let error: Diagnostic = self.tracked_error(ty, "the type of a `var` field", span);
        let mut frozen: Option<String> = None;
        ty.any_part(&mut |part| {
            frozen = self.env.is_mutable_type(part).then(|| self.show_shape(part));
            frozen.is_some()
        });
        error.help(match frozen { Some(shape) => format!("write `own {shape}` or `Option[own {shape}]` if nothing else holds it; for objects that point at each other, make their class an inner class of an owner"),
            None => CAPTURE_PARAMETER.to_owned(), })
    }

    pub fn not_ownable(&self, ty: &Type, span: Span) -> Diagnostic {
        Diagnostic::new(
            Code::Type,
            span,
            format!(
                "only a read-write mutable value can be owned, and `{}` is not known to be one",
                self.show_shape(ty)
            ),
        )
        .help("a pure value is simply copied, so leave out `own`; to change one, keep it in a `Ref`")
    }

    pub fn not_lockable(&self, ty: &Type, span: Span) -> Diagnostic {
        let code: Code = if self.env.is_mutable_type(ty) { Code::ReadOnly } else { Code::Type };
        Diagnostic::new(
            code,
            span,
            format!("a `Mutex` takes a read-write mutable value, and `{}` is not one", self.show(ty)),
        )
        .help("for a number use an `Atomic`; else put the value into a cell, as in `Mutex(alloc(v))`")
    }

    pub fn consumes_under_lock(&self, closure: Var, root: Var, span: Span) -> Report {
        let mut report: Report = self.one_shot_error(closure, root, "be given to `lock`", span);
        let name: String = self.root_name(root).replace('`', "");
        report.error.help =
            Some(format!("hand it in as an argument: `lockWith({name})((content, {name}) => ..)`"));
        report
    }

    pub fn copies_own(&self, method: &str, holder: &Type, span: Span) -> Diagnostic {
        Diagnostic::new(
            Code::Type,
            span,
            format!("`{method}` would copy the elements of `{}`, which are `own`", self.show_shape(holder)),
        )
        .help("look at them with `for`, `map` or `find`, or move them out with `drain`")
    }

    pub fn yields_local(&self, ty: &Type, span: Span) -> Diagnostic {
        Diagnostic::new(
            Code::Capture,
            span,
            format!(
                "each round yields a `{}`, which reaches what only that round can name",
                self.show_shape(ty)
            ),
        )
        .help("yield one mutable object that owns all of it, or freeze its mutable parts")
    }

    pub fn stored_in_itself(&self, found: &Interference<'_>, span: Span) -> Report {
        let name: String = self.root_name(found.root);
        let error: Diagnostic = Diagnostic::new(Code::Separation, span, format!("this stores a part of {name} in {name} itself"))
            .note("storing consumes, since what an `own` field holds is held by nothing else")
            .help("store a new value; for objects that point at each other, make their class an inner class of an owner");
        self.conflict(error, found.root, &[found.left, found.right])
    }

    /// The closure for the parallel loop `callee` writes or consumes `root`.
    pub fn round_writes(&self, callee: &str, closure: Var, root: &Capability, span: Span) -> Report {
        let (name, verb): (String, &str) =
            (self.root_name(root.var()), if root.mode == Mode::Consume { "consumes" } else { "writes" });
        let mut error: Diagnostic = Diagnostic::new(
            Code::Separation,
            span,
            format!("the rounds of {callee} run at the same time, and each {verb} {name}"),
        );
        if let Some(story) = self.tell_body(closure, root.var()) {
            error = error.note(format!("a round {story}"));
        }
        let help: &str = "make the elements with `Array.parTabulate`, write them with `parEach` or `parChunks`, or combine results with `parReduce`";
        self.conflict(
            error.help(help),
            root.var(),
            &[&Use { capability: root.clone(), via: closure, action: Action::Call, span }],
        )
    }

    /// How to get two parts of one array, buffer or owner apart, if that is what the uses clash on.
    pub(super) fn lending_help(&self, found: &Interference<'_>) -> Option<String> {
        let is_arena = |used: &Use| {
            self.env
                .type_of(used.via)
                .as_object()
                .is_some_and(|object| object.constructor == Constructor::Arena)
        };
        if is_arena(found.left) || is_arena(found.right) {
            return Some("all nodes count as their owner, so write them one after the other, or give each side an owner of its own".to_owned());
        }
        let collection = |used: &Use| -> Option<(Type, String)> {
            let Source::Named(var, name) = self.source(used.via, found.root)? else { return None };
            let ty: Type = self.env.type_of(var);
            let is_sequence: bool =
                matches!(ty.as_object()?.constructor, Constructor::Array | Constructor::Buffer);
            is_sequence.then(|| (ty, name.replace('`', "")))
        };
        let ((ty, name), _) = collection(found.left).zip(collection(found.right))?;
        Some(match self.env.is_holder(&ty) {
            true => format!(
                "lend two elements with `{name}.pair(i, j)((a, b) => ..)`, halves with `splitAt`, or each with `parEach`"
            ),
            false => format!(
                "lend separate halves with `{name}.splitAt(mid)((left, right) => ..)`, or use a parallel loop such as `parChunks`"
            ),
        })
    }

    /// If `ty` has a frozen part, which the user may have meant to stay writable.
    pub(super) fn frozen_help(&self, ty: &Type) -> Option<String> {
        let mut frozen: Option<Type> = None;
        ty.any_part(&mut |part| {
            frozen = (part.captures.is_empty() && part.as_object().is_some_and(Object::is_read_only))
                .then(|| part.clone());
            frozen.is_some()
        });
        let (shape, is_class): (String, bool) = frozen.map(|ty| {
            (self.show_shape(&ty), ty.as_object().is_some_and(|object| object.class().is_some()))
        })?;
        let cycles: &str =
            if is_class { "; if they point at each other, make it an inner class of an owner" } else { "" };
        Some(format!(
            "a bare `{shape}` in brackets holds only what `freeze` gives: write `own {shape}` for values that stay writable{cycles}"
        ))
    }
}

const CAPTURE_PARAMETER: &str =
    "give the class a capture parameter, as in `class Bus[c^]`, and name it: `Int ->{c} Unit`";

pub fn misplaced_own(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Type, span, "`own` cannot stand here")
        .note("it marks an element of a collection, an `Option` or a `Channel`, a `var`, or a field")
        .help("a parameter takes a value for good as `consume x: T^`, and a result gives one as `T^`")
}

pub fn read_by_def(var: &Name) -> Diagnostic {
    Diagnostic::new(
        Code::Capture,
        var.span,
        format!("a `def` cannot read `{}`, a `var` that owns its value", var.text),
    )
    .note("each assignment gives the name to another value, and the `def` would keep an old one")
    .help(format!("pass `{}` as a parameter", var.text))
}

pub fn assigned_from_afar(var: &Name, span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::Capture,
        span,
        format!(
            "`{}` owns its value, so no closure, `def`, guard or side of a `par` can assign it",
            var.text
        ),
    )
    .help("give the new value back and assign it outside, or use a `for` loop")
}
