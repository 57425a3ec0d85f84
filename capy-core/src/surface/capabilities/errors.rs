//! The errors about one root.

use super::story::Source;
use super::uses::{Action, Use};
use crate::calculus::Var;
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;
use crate::surface::state::vars::Tenure;
use crate::surface::{Checker, Conflict};

impl Checker<'_> {
    /// Where `used` reaches `root`, looking into closures that have no name.
    fn innermost_span(&self, used: &Use, root: Var) -> Span {
        match self.source(used.via, root) {
            Some(Source::Body(inner)) => self.innermost_span(inner, root),
            _ => used.span,
        }
    }

    /// Reports an error about `root`, and keeps the names that lead to it for `explain!`.
    pub fn conflict(&mut self, mut error: Diagnostic, root: Var, uses: &[&Use]) {
        // In an expression of several lines, the error stands on the line that offends.
        let whole: Span = error.span;
        let inside = uses
            .iter()
            .map(|used| self.innermost_span(used, root))
            .filter(|span| whole.first <= span.first && span.last <= whole.last);
        error.span = inside.max().filter(|span| span.line > whole.line).unwrap_or(whole);
        if !self.statement.is_rejected {
            let chain = |used: &&Use| -> Vec<Var> {
                let mut named: Vec<Var> = Vec::new();
                self.tell_use(used, root, &mut named);
                named
            };
            let chains: Vec<Vec<Var>> = uses.iter().map(chain).collect();
            self.findings.conflicts.push(Conflict { span: error.span, root, chains });
        }
        self.report(error);
    }

    pub fn consumed_error(&self, used: &Use, kill: &Use, root: Var) -> Diagnostic {
        let root_name: String = self.root_name(root);
        let (subject, rest): (String, String) = match self.source(used.via, root) {
            Some(Source::Named(var, name)) => (name, self.tell_rest(var, root, &mut Vec::new())),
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
        error.help(format!("consuming {root_name} ends every alias of it, so this use must come before that"))
    }

    pub fn not_owned_error(&self, used: &Use, root: Var) -> Diagnostic {
        let name: String = self.root_name(root);
        let bare: &str = name.trim_matches('`');
        let deed: &str =
            if matches!(used.action, Action::Return) { "returned as `fresh`" } else { "consumed" };
        let is_field: bool = self.root(root).is_some_and(|info| info.is_field);
        let state: &str = if is_field { "belongs to a field" } else { "is only borrowed" };
        let is_abstract: bool = self.root(root).is_some_and(|info| info.tenure == Tenure::Abstract);
        let take: String = match bare {
            _ if is_field => {
                "an initialiser may consume only what it makes, and private `consume` parameters".to_owned()
            }
            _ if is_abstract => "take the value as a `consume` parameter with `^` instead".to_owned(),
            _ if self.depth_of(root) == 0 => format!("move it in with `extern consume val {bare}`"),
            "this" => "mark the method `consume def`".to_owned(),
            _ if bare == name => "mark the parameter `consume`".to_owned(),
            _ => format!("mark the parameter `consume {bare}`"),
        };
        let help: String = match self
            .value(used.via)
            .filter(|_| matches!(used.action, Action::Return) && self.depth() > 0)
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
