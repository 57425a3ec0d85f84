//! How a use reaches a root, told in the user's own names.

use super::Words;
use crate::calculus::{Constructor, Mode, Shape, Var};
use crate::diagnostic::Diagnostic;
use crate::span::Span;
use crate::surface::findings::Conflict;
use crate::surface::state::errors::Report;
use crate::surface::state::uses::{Action, Use};
use crate::surface::state::vars::{History, Tenure};

/// A story names at most this many steps.
const STEPS: usize = 6;

/// The nearest thing behind a temporary that the user would recognise.
pub(super) enum Source<'u> {
    Named(Var, String),
    /// A closure without a name, by the use in its body.
    Body(&'u Use),
}

/// What a story has passed.
#[derive(Default)]
pub(super) struct Trail {
    named: Vec<Var>,
    /// Where each of its steps stands.
    places: Vec<Span>,
}

fn verb(mode: Mode) -> &'static str {
    match mode {
        Mode::Read => "reads",
        Mode::Write => "writes",
        Mode::Consume => "consumes",
    }
}

impl Words<'_> {
    /// Where `used` reaches `root`, looking into closures that have no name.
    fn innermost_span(&self, used: &Use, root: Var) -> Span {
        match self.source(used.via, root) {
            Some(Source::Body(inner)) => self.innermost_span(inner, root),
            _ => used.span,
        }
    }

    /// An error about `root`, with the names that lead to it for `explain!`.
    pub fn conflict(&self, mut error: Diagnostic, root: Var, uses: &[&Use]) -> Report {
        // In an expression of several lines, the error stands on the line that offends.
        let whole: Span = error.span;
        let inside = uses
            .iter()
            .map(|used| self.innermost_span(used, root))
            .filter(|span| whole.first <= span.first && span.last <= whole.last);
        error.span = inside.max().filter(|span| span.line > whole.line).unwrap_or(whole);

        let (mut chains, mut places): (Vec<Vec<Var>>, Vec<Span>) = (Vec::new(), Vec::new());
        for used in uses {
            let mut trail: Trail = Trail::default();
            self.tell_use(used, root, &mut trail);
            chains.push(trail.named);
            places.extend(trail.places);
        }
        places.extend(self.env.root(root).filter(|_| self.env.name_of(root).is_none()).map(|info| info.span));
        Report { conflict: Some(Conflict { span: error.span, root, chains, places }), error }
    }

    pub fn root_name(&self, root: Var) -> String {
        match (self.env.name_of(root), self.env.root(root)) {
            (Some(name), _) => format!("`{}`", name.text),
            (None, Some(info)) if info.tenure == Tenure::Made => match (self.text_at)(info.span) {
                Some(text) => format!("the value of `{text}`"),
                None => format!("the value made on line {}", info.span.line),
            },
            (None, _) => "an argument".to_owned(),
        }
    }

    /// The name or path of a value, in backticks.
    pub fn value_name(&self, value: Var) -> Option<String> {
        let path = match self.env.name_of(value) {
            Some(name) => return Some(format!("`{}`", name.text)),
            None => &self.env.value(value)?.alias.as_ref()?.path,
        };
        self.env.name_of(path.var).map(|_| format!("`{}`", self.notation().path(path)))
    }

    /// "`x`", or "this value".
    pub fn subject_name(&self, value: Var) -> String {
        self.value_name(value).unwrap_or_else(|| {
            if self.env.type_of(value).as_function().is_some() { "this closure" } else { "this value" }
                .to_owned()
        })
    }

    fn strongest_use<'u>(&self, uses: &'u [Use], root: Var) -> Option<&'u Use> {
        let reaching =
            uses.iter().rev().filter_map(|used| Some((self.env.mode_at(&used.capability, root)?, used)));
        reaching.max_by_key(|(mode, _)| *mode).map(|(_, used)| used)
    }

    pub(super) fn source(&self, value: Var, root: Var) -> Option<Source<'_>> {
        let alias = self.env.value(value).and_then(|info| info.alias.as_ref());
        match self.value_name(value) {
            Some(name) if self.env.name_of(value).is_none() => Some(Source::Named(alias?.var(), name)),
            Some(name) => Some(Source::Named(value, name)),
            None => self.source_before(value, root),
        }
    }

    fn source_before(&self, value: Var, root: Var) -> Option<Source<'_>> {
        match &self.env.value(value)?.history {
            History::Unknown => None,
            // A closure that the library has filled in is none of the user's.
            History::Body(uses) => self
                .strongest_use(uses, root)
                .filter(|used| used.span.first <= Span::LIBRARY)
                .map(Source::Body),
            History::From(sources) => {
                self.source(*sources.iter().find(|source| self.env.reaches(**source, root))?, root)
            }
        }
    }

    /// "calls `add` (line 7), which writes `sum` (line 6), an alias of `total` (line 5)"
    pub fn tell(&self, used: &Use, root: Var) -> String {
        self.tell_use(used, root, &mut Trail::default())
    }

    pub(super) fn tell_use(&self, used: &Use, root: Var, trail: &mut Trail) -> String {
        let mode: Mode = self.env.mode_at(&used.capability, root).unwrap_or(used.capability.mode);
        let line: u32 = used.span.line;
        let (var, mut name): (Var, String) = match self.source(used.via, root) {
            Some(Source::Named(var, name)) => (var, name),
            Some(Source::Body(inner)) if mode != Mode::Consume || matches!(used.action, Action::Call) => {
                return self.tell_use(inner, root, trail);
            }
            Some(Source::Body(_)) => (Var::UNKNOWN, format!("a closure over {}", self.root_name(root))),
            None => (Var::UNKNOWN, self.root_name(root)),
        };
        trail.places.push(used.span);
        if used.capability.var() == var && !used.capability.path.fields.is_empty() {
            name = format!("`{}`", self.notation().path(&used.capability.path));
        }
        let subject: String = name.clone();
        if var != Var::UNKNOWN && used.capability.var() != var && !self.is_same_value(used.via, var) {
            name = format!("something from {name}");
        }
        let deed: String = match &used.action {
            Action::Access => format!("{} {name}", verb(mode)),
            Action::Call => format!("calls {name}"),
            Action::Return => format!("gives away {name}"),
            Action::End(verb) => format!("{verb} {name}"),
            Action::Invoke(method) => format!("calls {method} on {name}"),
            Action::Pass(callee) if mode == Mode::Consume => format!("lets {callee} consume {name}"),
            Action::Pass(callee) if mode == Mode::Read => format!("lets {callee} read {name}"),
            Action::Pass(callee) => format!("lets {callee} use {name}"),
        };
        let rest: String = self.tell_rest(var, root, trail);
        match (&used.action, rest.strip_prefix(", ")) {
            // The callee stands between the name and the clause that is about it.
            (Action::Pass(_), Some(clause)) => {
                let predicate: String =
                    clause.strip_prefix("which ").map_or(format!("is {clause}"), From::from);
                format!("{deed} (line {line}), and {subject} {predicate}")
            }
            _ => format!("{deed} (line {line}){rest}"),
        }
    }

    /// Whether the temporary `value` is `named` itself or a path from it, rather than something got out of it.
    fn is_same_value(&self, value: Var, named: Var) -> bool {
        let kind = |var: Var| -> Shape { self.env.type_of(var).view().shape };
        self.env.path_of(value).var() == named
            || kind(value) == kind(named)
            || matches!(kind(value), Shape::Top)
    }

    /// How the named `value` reaches `root`, as a clause that follows its name.
    pub(super) fn tell_rest(&self, value: Var, root: Var, trail: &mut Trail) -> String {
        let Some(name) = self.env.name_of(value) else { return String::new() };
        let is_known: bool = trail.named.contains(&value);
        trail.named.push(value);
        if self.env.name_of(root).is_some_and(|first| first.span == name.span) {
            return String::new();
        }
        match self.source_before(value, root).filter(|_| trail.named.len() < STEPS && !is_known) {
            Some(Source::Body(inner)) => format!(", which {}", self.tell_use(inner, root, trail)),
            Some(Source::Named(next, next_name)) => {
                trail.places.push(name.span);
                let (ty, next_ty) = (self.env.type_of(value), self.env.type_of(next));
                let relation: &str = match (&ty.shape, &next_ty.shape) {
                    (Shape::Object(a), Shape::Object(b))
                        if a.constructor == b.constructor && a.args == b.args =>
                    {
                        if ty.captures.iter().len() > next_ty.captures.iter().len() {
                            "which may be"
                        } else {
                            "an alias of"
                        }
                    }
                    (Shape::Function(_), Shape::Function(_)) if self.is_same_value(value, next) => "which is",
                    (Shape::Tuple(_), _) => "which holds",
                    (Shape::Object(object), _)
                        if object.constructor == Constructor::Ref && !ty.stripped().is_pure() =>
                    {
                        "which holds"
                    }
                    _ => "which reaches",
                };
                format!(
                    ", {relation} {next_name} (line {}){}",
                    name.span.line,
                    self.tell_rest(next, root, trail)
                )
            }
            None if self.env.name_of(root).is_some_and(|first| first.span.line == name.span.line)
                && self.env.is_made(root) =>
            {
                format!(", which shares its state with {}", self.root_name(root))
            }
            None => format!(", which reaches {}", self.root_name(root)),
        }
    }

    /// "is `same`, an alias of `hits` (line 4)"
    pub fn tell_argument(&self, used: &Use, root: Var) -> String {
        match self.source(used.via, root) {
            Some(Source::Named(var, name)) => {
                format!("is {name}{}", self.tell_rest(var, root, &mut Trail::default()))
            }
            Some(Source::Body(inner)) => self.tell(inner, root),
            None => format!("reaches {}", self.root_name(root)),
        }
    }

    /// What the body of `function` does to `root`, if the checker has seen that body.
    pub fn tell_body(&self, function: Var, root: Var) -> Option<String> {
        match self.source_before(function, root)? {
            Source::Body(inner) => Some(self.tell(inner, root)),
            Source::Named(next, _) => self.tell_body(next, root),
        }
    }
}
