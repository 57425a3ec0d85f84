//! What a call and a `par` demand of their capabilities.

use super::separation::Interference;
use super::uses::{Action, Use};
use crate::calculus::{Call, Callee, CaptureParam, Captures, FieldKind, Mode, Path, Role, Signature, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;
use crate::surface::Checker;
use crate::surface::expressions::callable::Callable;

/// Uses that must be separate from those of every other party to a call.
struct Party {
    uses: Vec<Use>,
    /// `None` for the callee itself.
    param: Option<usize>,
}

impl Checker<'_> {
    /// Checks the call's lock, and charges for it.
    pub fn charge_call(&mut self, callable: &Callable, call: &Call, arg_spans: &[Span], span: Span) {
        let signature: &Signature = &callable.signature;
        let mut parties: Vec<Party> = Vec::new();
        for (index, (param, set)) in signature.captures.iter().zip(&call.captures).enumerate() {
            if !set.is_empty() {
                parties.push(Party {
                    uses: self.argument_uses(callable, call, param, set, arg_spans, span),
                    param: Some(index),
                });
            }
        }
        let mut charged: Vec<Use> = parties.iter().flat_map(|party| party.uses.clone()).collect();
        if let Callee::Var(function) = call.callee {
            let own: Vec<Use> = Use::each(&callable.captures, function, &Action::Call, span);
            charged.extend(own.iter().cloned());
            for named in &signature.domain() {
                let position: Option<usize> = self.argument_reaching(&call.args, &named.clone().into());
                charged.push(match position {
                    Some(at) => Use {
                        capability: named.clone(),
                        via: call.args[at],
                        action: callable.passing(),
                        span: arg_spans[at],
                    },
                    None => Use { capability: named.clone(), via: function, action: Action::Call, span },
                });
            }
            if !parties.is_empty() {
                let uses: Vec<Use> =
                    [own, Use::each(&signature.spine(), function, &Action::Call, span)].concat();
                parties.push(Party { uses, param: None });
            }
        }
        self.admit(&charged);
        if let Some(Party { uses, param: None }) = parties.last() {
            for used in uses {
                self.roots_of(&used.capability).iter().for_each(|root| self.require_alive(used, root.var()));
            }
        }
        self.require_apart(callable, &parties, span);
        self.commit(charged);
    }

    fn argument_reaching(&self, args: &[Var], set: &Captures) -> Option<usize> {
        let roots: Captures = self.roots(set);
        args.iter().position(|arg| roots.iter().any(|root| self.reaches(*arg, root.var())))
    }

    fn argument_uses(
        &self,
        callable: &Callable,
        call: &Call,
        param: &CaptureParam,
        set: &Captures,
        arg_spans: &[Span],
        span: Span,
    ) -> Vec<Use> {
        let set: Captures = if param.role.is_owned() { set.qualified(Mode::Consume) } else { set.clone() };
        let position: Option<usize> = param.role.param().or_else(|| self.argument_reaching(&call.args, &set));
        match (position, call.callee) {
            (Some(0), Callee::Builtin(_)) if callable.receiver.is_some() && !param.role.is_owned() => {
                Use::each(&set, call.args[0], &Action::Access, arg_spans[0])
            }
            (Some(0), _) if callable.receiver.is_some() => {
                Use::each(&set, call.args[0], &Action::Invoke(callable.description.clone()), arg_spans[0])
            }
            (Some(at), _) => Use::each(&set, call.args[at], &callable.passing(), arg_spans[at]),
            (None, _) => Use::each(&set, Var::UNKNOWN, &callable.passing(), span),
        }
    }

    fn require_apart(&mut self, callable: &Callable, parties: &[Party], span: Span) {
        for (at, second) in parties.iter().enumerate() {
            for first in &parties[..at] {
                if let Some(found) = self.interference(&first.uses, &second.uses) {
                    let error: Diagnostic = self.call_interference(callable, first, second, &found, span);
                    let error: Diagnostic = self.explain_fields(error, &found);
                    return self.conflict(error, found.root, &[found.left, found.right]);
                }
            }
        }
    }

    fn call_interference(
        &self,
        callable: &Callable,
        first: &Party,
        second: &Party,
        found: &Interference<'_>,
        span: Span,
    ) -> Diagnostic {
        let (name, root): (&str, String) = (&callable.description, self.root_name(found.root));
        let params: &[CaptureParam] = &callable.signature.captures;
        let role = |party: &Party| -> String {
            party.param.map_or(name.to_owned(), |index| describe(callable, &params[index]))
        };
        let clash: &str = self.clash(found);
        let mut error: Diagnostic = if second.param.is_some() {
            let parties: &str =
                if role(first) == role(second) { "parts of one argument" } else { "arguments" };
            let message: String = format!("two {parties} of {name} both reach {root}, and one {clash} it");
            let tell = |party: &Party, used: &Use, part: &str| -> String {
                let subject: String = if role(first) == role(second) { part.to_owned() } else { role(party) };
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
                .note(format!("{} {}", role(first), self.tell_argument(found.left, found.root)))
                .note(own)
        };
        let named = |party: &Party| {
            party.param.map(|index| &params[index]).filter(|param| matches!(param.role, Role::Borrowed(_)))
        };
        // Naming a parameter allows only what that parameter may do.
        let is_writer: bool = self.mode_at(&found.left.capability, found.root) == Some(Mode::Write);
        error = match (named(first), named(second), callable.callee) {
            (Some(a), Some(b), Callee::Var(_))
                if a.name != b.name && is_writer && !a.name.is_empty() && !b.name.is_empty() =>
            {
                error.help(format!(
                    "pass separate values, or allow the overlap by writing `{{any, {}}}` in the type of `{}`",
                    a.name, b.name
                ))
            }
            _ => error.help("a call may run its parts in parallel, so give each a value of its own"),
        };
        error
    }

    /// The rule `par`.
    pub fn require_separate_sides(&mut self, keyword: &str, left: &[Use], right: &[Use], span: Span) {
        let Some(found) = self.interference(left, right) else { return };
        let (root, clash): (String, &str) = (self.root_name(found.root), self.clash(&found));
        let error: Diagnostic = Diagnostic::new(
            Code::Separation,
            span,
            format!("both sides of this `{keyword}` use {root}, and one {clash} it"),
        )
        .note(format!("the left side {}", self.tell(found.left, found.root)))
        .note(format!("the right side {}", self.tell(found.right, found.root)))
        .help("run them one after the other, or give each side its own cell");
        let error: Diagnostic = self.explain_fields(error, &found);
        self.conflict(error, found.root, &[found.left, found.right]);
    }

    /// Says why two paths that look different are not separate.
    fn explain_fields(&self, error: Diagnostic, found: &Interference<'_>) -> Diagnostic {
        let (left, right): (&Path, &Path) = (&found.left.capability.path, &found.right.capability.path);
        let fork = left.fork(right).into_iter().flat_map(|(left, right)| [left, right]);
        match fork
            .map(|field| &self.classes[field.class.0].fields[field.index])
            .find(|field| field.kind == FieldKind::Borrowed)
        {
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
            |used: &Use| -> bool { self.mode_at(&used.capability, found.root) == Some(Mode::Consume) };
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
