//! How a use reaches a root, told in the user's own names.

use super::uses::{Action, Use};
use crate::calculus::{Capability, Constructor, Mode, Shape, Var};
use crate::surface::Checker;
use crate::surface::state::vars::{History, Tenure};

/// A story names at most this many steps.
const STEPS: usize = 6;

/// The nearest thing behind a temporary that the user would recognise.
pub(super) enum Source<'u> {
    Named(Var, String),
    /// A closure without a name, by the use in its body.
    Body(&'u Use),
}

fn verb(mode: Mode) -> &'static str {
    match mode {
        Mode::Read => "reads",
        Mode::Write => "writes",
        Mode::Consume => "consumes",
    }
}

impl Checker<'_> {
    pub fn mode_at(&self, capability: &Capability, root: Var) -> Option<Mode> {
        self.roots_of(capability).iter().find(|reached| reached.var() == root).map(|reached| reached.mode)
    }

    /// Whether the type of `value` leads to `root`, at any depth.
    pub fn reaches(&self, value: Var, root: Var) -> bool {
        self.roots(&self.type_of(value).named_captures()).iter().any(|reached| reached.var() == root)
    }

    pub fn root_name(&self, root: Var) -> String {
        match (self.names.get(root), self.root(root)) {
            (Some(name), _) => format!("`{}`", name.text),
            (None, Some(info)) if info.tenure == Tenure::Made => {
                format!("the value made on line {}", info.span.line)
            }
            (None, _) => "an argument".to_owned(),
        }
    }

    /// The name or path of a value, in backticks.
    pub fn value_name(&self, value: Var) -> Option<String> {
        let path = match self.names.get(value) {
            Some(name) => return Some(format!("`{}`", name.text)),
            None => &self.value(value)?.alias.as_ref()?.path,
        };
        self.names.get(path.var).map(|_| format!("`{}`", self.notation().path(path)))
    }

    fn strongest_use<'u>(&self, uses: &'u [Use], root: Var) -> Option<&'u Use> {
        let reaching =
            uses.iter().rev().filter_map(|used| Some((self.mode_at(&used.capability, root)?, used)));
        reaching.max_by_key(|(mode, _)| *mode).map(|(_, used)| used)
    }

    pub(super) fn source(&self, value: Var, root: Var) -> Option<Source<'_>> {
        let alias = self.value(value).and_then(|info| info.alias.as_ref());
        match self.value_name(value) {
            Some(name) if self.names.get(value).is_none() => Some(Source::Named(alias?.var(), name)),
            Some(name) => Some(Source::Named(value, name)),
            None => self.source_before(value, root),
        }
    }

    fn source_before(&self, value: Var, root: Var) -> Option<Source<'_>> {
        match &self.value(value)?.history {
            History::Unknown => None,
            History::Body(uses) => self.strongest_use(uses, root).map(Source::Body),
            History::From(sources) => {
                self.source(*sources.iter().find(|source| self.reaches(**source, root))?, root)
            }
        }
    }

    /// "calls `add` (line 7), which writes `sum` (line 6), an alias of `total` (line 5)"
    pub fn tell(&self, used: &Use, root: Var) -> String {
        self.tell_use(used, root, &mut Vec::new())
    }

    /// `named` gathers the variables that the story passes.
    pub(super) fn tell_use(&self, used: &Use, root: Var, named: &mut Vec<Var>) -> String {
        let mode: Mode = self.mode_at(&used.capability, root).unwrap_or(used.capability.mode);
        let line: u32 = used.span.line;
        let (var, mut name): (Var, String) = match self.source(used.via, root) {
            Some(Source::Named(var, name)) => (var, name),
            Some(Source::Body(inner)) if mode != Mode::Consume || matches!(used.action, Action::Call) => {
                return self.tell_use(inner, root, named);
            }
            Some(Source::Body(_)) => (Var::UNKNOWN, format!("a closure over {}", self.root_name(root))),
            None => (Var::UNKNOWN, self.root_name(root)),
        };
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
        let rest: String = self.tell_rest(var, root, named);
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
        let kind = |var: Var| -> Shape { self.type_of(var).view().shape };
        self.path_of(value).var() == named || kind(value) == kind(named) || matches!(kind(value), Shape::Top)
    }

    /// How the named `value` reaches `root`, as a clause that follows its name.
    pub(super) fn tell_rest(&self, value: Var, root: Var, named: &mut Vec<Var>) -> String {
        let Some(name) = self.names.get(value) else { return String::new() };
        let is_known: bool = named.contains(&value);
        named.push(value);
        if self.names.get(root).is_some_and(|first| first.span == name.span) {
            return String::new();
        }
        match self.source_before(value, root).filter(|_| named.len() < STEPS && !is_known) {
            Some(Source::Body(inner)) => format!(", which {}", self.tell_use(inner, root, named)),
            Some(Source::Named(next, next_name)) => {
                let (ty, next_ty) = (self.type_of(value), self.type_of(next));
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
                    self.tell_rest(next, root, named)
                )
            }
            None if self.names.get(root).is_some_and(|first| first.span.line == name.span.line)
                && self.is_made(root) =>
            {
                format!(", which shares its state with {}", self.root_name(root))
            }
            None => format!(", which reaches {}", self.root_name(root)),
        }
    }

    pub fn is_made(&self, root: Var) -> bool {
        self.root(root).is_some_and(|info| info.tenure == Tenure::Made)
    }

    /// "is `same`, an alias of `hits` (line 4)"
    pub fn tell_argument(&self, used: &Use, root: Var) -> String {
        match self.source(used.via, root) {
            Some(Source::Named(var, name)) => {
                format!("is {name}{}", self.tell_rest(var, root, &mut Vec::new()))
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
