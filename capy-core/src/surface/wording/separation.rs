//! The errors for uses that are not separate.

use super::Words;
use super::violations::STAYS_AN_ALIAS;
use crate::calculus::{Callee, CaptureParam, FieldKind, Mode, Path, Role, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;
use crate::surface::capabilities::call::{Clash, Party};
use crate::surface::capabilities::separation::Interference;
use crate::surface::state::errors::Report;
use crate::surface::state::uses::Use;
use crate::surface::types::callable::Callable;

impl Words<'_> {
    pub fn call_interference(&self, callable: &Callable, clash: &Clash<'_>, span: Span) -> Report {
        let Clash { first, second, found } = clash;
        let (name, root): (&str, String) = (&callable.description, self.root_name(found.root));
        let params: &[CaptureParam] = &callable.signature.captures;
        let role = |party: &Party| -> String {
            party.param.map_or(name.to_owned(), |index| describe(callable, &params[index]))
        };
        let subject = |party: &Party, used: &Use| -> String {
            match (party.param, party.argument) {
                (Some(index), Some(own)) if own != used.via => {
                    format!("an argument whose type names `{}`", params[index].name)
                }
                _ => role(party),
            }
        };
        let clash: &str = self.clash(found);
        let mut error: Diagnostic = if second.param.is_some() {
            let parties: &str =
                if role(first) == role(second) { "parts of one argument" } else { "arguments" };
            let message: String = format!("two {parties} of {name} both reach {root}, and one {clash} it");
            let tell = |party: &Party, used: &Use, part: &str| -> String {
                let subject: String =
                    if role(first) == role(second) { part.to_owned() } else { subject(party, used) };
                format!("{subject} {}", self.tell_argument(used, found.root))
            };
            Diagnostic::new(Code::Separation, span, message)
                .note(tell(first, found.left, "one part"))
                .note(tell(second, found.right, "another part"))
        } else {
            let message: String = format!("{name} and its argument both reach {root}, and one {clash} it");
            let own: String = match self.tell_body(found.right.via, found.root) {
                Some(story) => format!("{name} itself {story}"),
                None => format!("the type of {name} names {root}"),
            };
            Diagnostic::new(Code::Separation, span, message)
                .note(format!(
                    "{} {}",
                    subject(first, found.left),
                    self.tell_argument(found.left, found.root)
                ))
                .note(own)
        };
        let named = |party: &Party| {
            party.param.map(|index| &params[index]).filter(|param| matches!(param.role, Role::Borrowed(_)))
        };
        // Naming a parameter allows only what that parameter may do.
        let is_writer: bool = self.env.mode_at(&found.left.capability, found.root) == Some(Mode::Write);
        error = match (named(first), named(second), callable.callee) {
            (Some(a), Some(b), Callee::Var(_))
                if callable.library.is_none()
                    && a.name != b.name
                    && is_writer
                    && !a.name.is_empty()
                    && !b.name.is_empty() =>
            {
                error.help(format!(
                    "pass separate values, or allow the overlap by writing `{{any, {}}}` in the type of `{}`",
                    a.name, b.name
                ))
            }
            _ => error.help("a call may run its parts in parallel, so give each a value of its own"),
        };
        if callable.is_parallel_loop() {
            error = Diagnostic {
                message: format!("a round of {name} reads {root}, which is being lent to the other rounds"),
                ..error
            };
            error = error.help("read from a second array, or from a copy made before the loop");
        } else if callable.receiver.is_some()
            && first.param == Some(0)
            && (callable.library.is_some() || matches!(callable.callee, Callee::Builtin(_)))
            && found.right.capability.mode != Mode::Consume
        {
            error = error
                .help(format!("use only what {name} gives the closure; a `for` loop may use {root} freely"));
        } else if let Some(help) = self
            .lending_help(found)
            .filter(|_| first.argument != second.argument && callable.receiver.is_none())
        {
            error = error.help(help);
        } else if callable.receiver.is_some_and(|(holder, _)| self.env.is_holder(&self.env.type_of(holder)))
            && found.right.capability.mode == Mode::Consume
        {
            error = error.help(STAYS_AN_ALIAS);
        }
        self.interference_report(error, found)
    }

    /// `keyword` is `par` or `join`.
    pub fn sides_interfere(&self, keyword: &str, found: &Interference<'_>, span: Span) -> Report {
        let (root, clash): (String, &str) = (self.root_name(found.root), self.clash(found));
        let error: Diagnostic = Diagnostic::new(
            Code::Separation,
            span,
            format!("both sides of this `{keyword}` use {root}, and one {clash} it"),
        )
        .note(format!("the left side {}", self.tell(found.left, found.root)))
        .note(format!("the right side {}", self.tell(found.right, found.root)))
        .help(
            self.lending_help(found)
                .unwrap_or("run them one after the other, or give each side its own cell".to_owned()),
        );
        self.interference_report(error, found)
    }

    pub fn fresh_parts_overlap(&self, used: &Use) -> Report {
        let root: Var = used.capability.var();
        let message: String = format!("two `fresh` parts of this value both reach {}", self.root_name(root));
        let error: Diagnostic = Diagnostic::new(Code::Separation, used.span, message)
            .note("whoever gets the value may use each `fresh` part on its own, even in parallel")
            .help("give each part a value of its own");
        self.conflict(error, root, &[used])
    }

    fn interference_report(&self, error: Diagnostic, found: &Interference<'_>) -> Report {
        self.conflict(self.explain_fields(error, found), found.root, &[found.left, found.right])
    }

    /// Says why two paths that look different are not separate.
    fn explain_fields(&self, error: Diagnostic, found: &Interference<'_>) -> Diagnostic {
        let (left, right): (&Path, &Path) = (&found.left.capability.path, &found.right.capability.path);
        let fork = left.fork(right).into_iter().flat_map(|(left, right)| [left, right]);
        match fork
            .map(|field| &self.env.class(field.class).fields[field.index])
            .find(|field| field.kind == FieldKind::Borrowed)
        {
            Some(arena) if arena.name.span.is_library() => {
                error.note("each use of a node is a use of its whole owner")
            }
            Some(field) => error
                .note(format!("`{}` is a borrowed field, so it counts as the whole object", field.name.text)),
            None if left.var != right.var && !left.fields.is_empty() && !right.fields.is_empty() => {
                error.note("two fields count as separate only when both are selected from the same name")
            }
            None => error,
        }
    }

    fn clash(&self, found: &Interference<'_>) -> &'static str {
        let consumes =
            |used: &Use| -> bool { self.env.mode_at(&used.capability, found.root) == Some(Mode::Consume) };
        if consumes(found.left) || consumes(found.right) { "consumes" } else { "writes" }
    }
}

fn describe(callable: &Callable, param: &CaptureParam) -> String {
    match param.role.param() {
        None => format!("the capture parameter `{}`", param.name),
        Some(0) if callable.receiver.is_some() => "the receiver".to_owned(),
        Some(position) if param.name.is_empty() => format!("argument {}", position + 1),
        Some(_) => format!("the argument for `{}`", param.name),
    }
}
