//! Which of the words that are keywords only by default are the user's names here.

use super::Parser;
use crate::syntax::ast::{Member, MemberKind, Name, Pattern, PatternKind, StatementKind};
use std::collections::HashMap;
use std::mem;

/// The words that can stand in one place both as a name and as a keyword.
const CONTEXTUAL: [&str; 5] = ["return", "break", "continue", "case", "enum"];

/// A set of them.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Words(u8);

impl Words {
    fn of(word: &str) -> Words {
        Words(CONTEXTUAL.iter().position(|&known| known == word).map_or(0, |index| 1 << index))
    }

    fn add(&mut self, more: Words) {
        self.0 |= more.0;
    }
}

/// A class's members, or neighbouring `def`s, classes and types, which see each other:
/// the string that it is in, if any, and its first token.
type Run = (Option<u32>, usize);

#[derive(Default)]
pub struct Scope {
    visible: Words,
    run: Run,
    follows_item: bool,
    /// What each run declares that can be used above its declaration. One pass finds it for the next.
    hoisted: HashMap<Run, Words>,
    /// The methods of all traits, which a class may inherit.
    inheritable: Words,
    has_news: bool,
}

impl Scope {
    /// Whether this pass met a declaration that it should have known earlier.
    pub fn take_news(&mut self) -> bool {
        mem::take(&mut self.has_news)
    }

    fn hoist(&mut self, name: &Name) {
        let word = Words::of(&name.text);
        if word != Words::default() {
            let known = self.hoisted.entry(self.run).or_default();
            self.has_news |= known.0 & word.0 == 0;
            known.add(word);
            self.visible.add(word);
        }
    }
}

impl Parser<'_> {
    pub(super) fn is_in_scope(&self, word: &str) -> bool {
        self.scope.visible.0 & Words::of(word).0 != 0
    }

    /// What `parse` declares ends with it.
    pub(super) fn scoped<T>(&mut self, parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.scope.visible, self.scope.run, self.scope.follows_item);
        let result = parse(self);
        (self.scope.visible, self.scope.run, self.scope.follows_item) = outer;
        result
    }

    /// A `val`, a `var` or an expression ends a run.
    pub(super) fn begin_statement(&mut self) {
        let is_item =
            self.definition_keyword().is_some_and(|keyword| !keyword.is("val") && !keyword.is("var"));
        if is_item && !self.scope.follows_item {
            self.begin_run();
        }
        self.scope.follows_item = is_item;
    }

    pub(super) fn begin_run(&mut self) {
        self.scope.follows_item = false;
        self.scope.run = (self.literal_span.map(|span| span.first), self.position);
        self.scope.visible.add(self.scope.hoisted.get(&self.scope.run).copied().unwrap_or_default());
    }

    pub(super) fn declare<'n>(&mut self, names: impl IntoIterator<Item = &'n Name>) {
        names.into_iter().for_each(|name| self.scope.visible.add(Words::of(&name.text)));
    }

    pub(super) fn declare_inherited(&mut self) {
        self.scope.visible.add(self.scope.inheritable);
    }

    pub(super) fn declare_pattern(&mut self, pattern: &Pattern) {
        match &pattern.kind {
            PatternKind::Name(name) => self.declare([name]),
            PatternKind::Bind(name, inner) => {
                self.declare([name]);
                self.declare_pattern(inner);
            }
            PatternKind::Cons(head, tail) => {
                self.declare_pattern(head);
                self.declare_pattern(tail);
            }
            PatternKind::Tuple(parts)
            | PatternKind::Or(parts)
            | PatternKind::Case { args: Some(parts), .. } => {
                parts.iter().for_each(|part| self.declare_pattern(part));
            }
            PatternKind::Wildcard
            | PatternKind::Literal(_)
            | PatternKind::Case { .. }
            | PatternKind::Invalid => {}
        }
    }

    pub(super) fn declare_statement(&mut self, statement: &StatementKind) {
        match statement {
            StatementKind::Val { pattern, .. } => self.declare_pattern(pattern),
            StatementKind::Var { name, .. } | StatementKind::ExternVal { name, .. } => self.declare([name]),
            StatementKind::Invalid(names) => self.declare(names),
            StatementKind::Def(def) | StatementKind::ExternDef { def, .. } => self.scope.hoist(&def.name),
            StatementKind::Class(class) => self.scope.hoist(&class.name),
            StatementKind::Enum(declared) => {
                self.scope.hoist(&declared.name);
                declared.cases.iter().for_each(|case| self.scope.hoist(&case.name));
            }
            StatementKind::Alias { .. } | StatementKind::ExternType { .. } | StatementKind::Expr(_) => {}
        }
    }

    pub(super) fn declare_member(&mut self, member: &Member, in_trait: bool) {
        let name = match &member.kind {
            MemberKind::Field { name, .. } | MemberKind::Invalid(Some(name)) => name,
            MemberKind::Method { def, .. } => &def.name,
            MemberKind::Class(class) => &class.name,
            MemberKind::Invalid(None) => return,
        };
        self.scope.hoist(name);
        if in_trait {
            self.scope.inheritable.add(Words::of(&name.text));
        }
    }
}
