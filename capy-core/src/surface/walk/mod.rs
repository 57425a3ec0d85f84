//! The walkers of expressions, statements, items and written types, which recurse into each other.

mod blocks;
mod charge;
mod emit;
mod expressions;
mod items;
mod names;
mod report;
mod statements;
mod types;

use crate::calculus::{Builtin, ClassId, Program, Signature};
use crate::diagnostic::Diagnostic;
use crate::library::Library;
use crate::span::Span;
use crate::surface::findings::{Conflict, Findings};
use crate::surface::state::budget::Budget;
use crate::surface::state::emitter::Emitter;
use crate::surface::state::env::{Env, Known};
use crate::surface::state::errors::Errors;
use crate::surface::state::ledger::Ledger;
use crate::surface::state::members::Members;
use crate::surface::state::scopes::Scopes;
use crate::syntax::ast;
use expressions::jumps::Targets;
use items::Items;
use items::library::Loaded;
use items::program::Main;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// What the checker makes of a block. The program has no locks yet.
pub struct Elaboration {
    pub program: Program,
    pub errors: Vec<Diagnostic>,
    pub findings: Findings,
}

struct Checker<'a> {
    env: Env,
    scopes: Scopes,
    members: Members,
    ledger: Ledger,
    emitter: Emitter,
    errors: Errors,
    items: Items<'a>,
    loaded: Loaded<'a>,
    context: Context,
    builtins: FxHashMap<Builtin, Rc<Signature>>,
}

/// What does not carry over from one item to another that it needs.
#[derive(Default)]
struct Context {
    /// The class whose private members are visible.
    class: Option<ClassId>,
    /// The parts of the written type that is being read, so far.
    type_parts: Option<usize>,
    /// Whether bounds or parents are still being read, and so cannot be checked against.
    bounds_are_open: bool,
    /// The eta-expansions around the current expression.
    conversions: usize,
    targets: Targets,
}

/// Checks a block of `tokens` tokens.
pub fn elaborate(source: &ast::Program, tokens: usize) -> Elaboration {
    // Whether a class is mutable can depend on its initialisers, and those on what is mutable.
    // So a pass that finds out about another mutable class is done again.
    let mut found_mutable: FxHashSet<Span> = FxHashSet::default();
    let mut budget: Budget = Budget::for_tokens(tokens);
    let library: Library = Library::default();
    loop {
        let known: usize = found_mutable.len();
        let mut checker: Checker<'_> = Checker::new(&library, found_mutable, budget);
        let main: Main = checker.program(source);
        if checker.items.found_mutable.len() == known || checker.errors.has_exhaustion() {
            return checker.finish(main);
        }
        (found_mutable, budget) = (checker.items.found_mutable, checker.env.finish().budget);
    }
}

impl<'a> Checker<'a> {
    fn new(library: &'a Library, found_mutable: FxHashSet<Span>, budget: Budget) -> Self {
        Checker {
            env: Env::new(budget),
            scopes: Scopes::default(),
            members: Members::default(),
            ledger: Ledger::default(),
            emitter: Emitter::default(),
            errors: Errors::default(),
            items: Items::knowing(found_mutable),
            loaded: Loaded::from(library),
            context: Context::default(),
            builtins: FxHashMap::default(),
        }
    }

    /// A body that was checked in several rounds leaves the findings of each; those of the last hold.
    fn finish(self, Main { function: main, inputs, exports }: Main) -> Elaboration {
        let Known { supply, names, classes, mut bindings, .. } = self.env.finish();
        let warnings: Vec<Diagnostic> = self.errors.warnings();
        let (errors, mut conflicts): (Vec<Diagnostic>, Vec<Conflict>) = self.errors.finish();
        keep_last_at_each(&mut bindings, |binding| binding.name.span);
        keep_last_at_each(&mut conflicts, |conflict| conflict.span);
        Elaboration {
            program: Program { value_span: main.span, main, inputs, classes, exports, names, supply },
            errors,
            findings: Findings { bindings, conflicts, consumed: self.ledger.consumed(), warnings },
        }
    }
}

/// Leaves `found` in the order of the source.
fn keep_last_at_each<T>(found: &mut Vec<T>, span: fn(&T) -> Span) {
    found.sort_by_key(span);
    found.reverse();
    found.dedup_by_key(|item| span(item));
    found.reverse();
}
