//! The errors for a use that the ledger refuses.

use super::Words;
use super::story::{Source, Trail};
use crate::calculus::{Field, Mode, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::surface::state::errors::Report;
use crate::surface::state::ledger::{Reason, Violation};
use crate::surface::state::uses::{Action, Use};
use crate::surface::state::vars::{History, Tenure};

pub(super) const STAYS_AN_ALIAS: &str = "an element stays a part of its holder, even after `pop` or `dequeue`: store a new value made from its fields, or store indices instead; `swap` and `drain` move elements";

impl Words<'_> {
    pub fn violation(&self, Violation { used, root, reason }: &Violation) -> Report {
        match reason {
            Reason::Repeated if self.is_element(used.via) => {
                self.conflict(self.loop_error(used, *root).help(STAYS_AN_ALIAS), *root, &[used])
            }
            Reason::Consumed(kill) => {
                self.conflict(self.consumed_error(used, kill, *root), *root, &[used, kill])
            }
            Reason::NotOwned => self.conflict(self.not_owned_error(used, *root), *root, &[used]),
            Reason::Repeated => self.conflict(self.loop_error(used, *root), *root, &[used]),
        }
    }

    fn loop_error(&self, used: &Use, root: Var) -> Diagnostic {
        let name: String = self.root_name(root);
        let message: String = format!("this loop consumes {name}, which its next round would need");
        Diagnostic::new(Code::Consumed, used.span, message)
            .note(format!("the loop {}", self.tell(used, root)))
.help(match used.action {
    Action::End("rebinds") => format!("each `var` needs a value of its own at the end of a round, so give {name} another one too"),
    _ => format!("make {name} inside the loop, or consume it after the loop"),
})
    }

    fn consumed_error(&self, used: &Use, kill: &Use, root: Var) -> Diagnostic {
        let root_name: String = self.root_name(root);
        let (subject, rest): (String, String) = match self.source(used.via, root) {
            Some(Source::Named(var, name)) => (name, self.tell_rest(var, root, &mut Trail::default())),
            _ => (root_name.clone(), String::new()),
        };
        let error: Diagnostic = if subject == root_name {
            Diagnostic::new(Code::Consumed, used.span, format!("{root_name} is used after it was consumed"))
        } else {
            Diagnostic::new(
                Code::Consumed,
                used.span,
                format!("{subject} reaches {root_name}, which was consumed"),
            )
        };
        let error: Diagnostic =
            error.note(format!("it was consumed where the code {}", self.tell(kill, root)));
        let error: Diagnostic =
            if rest.is_empty() { error } else { error.note(format!("this is {subject}{rest}")) };
        if used.capability.mode == Mode::Write
            && used.span.first < kill.span.first
            && kill.span.last <= used.span.last
            && matches!(used.action, Action::Access)
        {
            return error.help("nothing can own itself; for objects that point at each other, make their class an inner class of an owner");
        }
        if let (Action::End("rebinds"), Action::End("rebinds")) = (&used.action, &kill.action)
            && used.span == kill.span
        {
            let error: Diagnostic = Diagnostic::new(
                Code::Consumed,
                used.span,
                format!("two `var`s end a round of this loop with one value, {root_name}"),
            );
            return error
                .help("give each a value of its own; to swap them, write `val old = a; a = b; b = old`");
        }
        if used.capability.mode == Mode::Consume && !matches!(used.action, Action::End("rebinds")) {
            return error.help(format!("{root_name} can be given away only once, so use another value here"));
        }
        if matches!(kill.action, Action::End("rebinds" | "assigns")) {
            return error.help(format!("a new value for the `var` ends what was made from the old one, so make that again from {root_name}"));
        }
        error.help(format!("consuming {root_name} ends every alias of it, so this use must come before that"))
    }

    /// Whether `value` is a field that can be assigned, or was got out of a holder.
    fn is_part(&self, value: Var) -> bool {
        let is_assignable =
            |field: &Field| -> bool { self.env.class(field.class).fields[field.index].kind.is_var() };
        self.env.path_of(value).path.fields.last().is_some_and(is_assignable) || self.is_element(value)
    }

    /// Whether `value` was got out of a holder.
    pub(super) fn is_element(&self, mut value: Var) -> bool {
        let ty: Type = self.env.type_of(value);
        while let Some(History::From(sources)) = self.env.value(value).map(|value| &value.history)
            && let Some(source) = sources.first()
        {
            let holder: Type = self.env.type_of(*source);
            if self.env.is_holder(&holder) && holder.shape != ty.shape {
                return self.env.roots(&holder.captures) == self.env.roots(&ty.captures);
            }
            value = *source;
        }
        false
    }

    fn not_owned_error(&self, used: &Use, root: Var) -> Diagnostic {
        let name: String = self.root_name(root);
        let bare: &str = name.trim_matches('`');
        let deed: &str =
            if matches!(used.action, Action::Return) { "returned as `fresh`" } else { "consumed" };
        let is_field: bool = self.env.root(root).is_some_and(|info| info.is_field);
        let state: &str = if is_field { "belongs to a field" } else { "is only borrowed" };
        let is_abstract: bool = self.env.root(root).is_some_and(|info| info.tenure == Tenure::Abstract);
        let take: String = match bare {
            _ if is_field => {
                "an initialiser may consume only what it makes, and private `consume` parameters".to_owned()
            }
            _ if self.env.is_inferred(root) => "the closure has it only for the time of its call, so use a copy".to_owned(),
_ if self.is_part(used.via) => "a part cannot leave what holds it: store a new value, or take the whole as `consume` and `drain` or match it".to_owned(),
_ if is_abstract => "take the value as a `consume` parameter with `^` instead".to_owned(),
            _ if self.env.depth_of(root) == 0 => format!("move it in with `extern consume val {bare}`"),
            "this" => "mark the method `consume def`".to_owned(),
            _ if bare == name => "mark the parameter `consume`".to_owned(),
            _ => format!("mark the parameter `consume {bare}`"),
        };
        let help: String = match self
            .env
            .value(used.via)
            .filter(|_| matches!(used.action, Action::Return) && self.env.depth() > 0)
        {
            Some(value) if bare != name => {
                format!("write what the result borrows in its type, `{}`, or {take}", self.show(&value.ty))
            }
            _ => take,
        };
        Diagnostic::new(Code::NotOwned, used.span, format!("{name} {state}, so it cannot be {deed}"))
            .note(format!("this {}", self.tell(used, root)))
            .help(help)
    }
}
