//! The walkers of expressions, statements, items and written types, which recurse into each other.

mod blocks;
mod charge;
mod emit;
mod expressions;
mod items;
mod names;
mod owners;
mod report;
mod splits;
mod statements;
mod types;

use crate::calculus::{Builtin, ClassId, Program, Signature};
use crate::diagnostic::Diagnostic;
use crate::library::Library;
use crate::span::Span;
use crate::surface::findings::{Conflict, Findings};
use crate::surface::state::budget::Budget;
use crate::surface::state::discoveries::Discoveries;
use crate::surface::state::emitter::Emitter;
use crate::surface::state::entity::OwnerId;
use crate::surface::state::env::{Env, Known};
use crate::surface::state::errors::Errors;
use crate::surface::state::ledger::Ledger;
use crate::surface::state::members::Members;
use crate::surface::state::owners::Owners;
use crate::surface::state::scopes::Scopes;
use crate::surface::wording::TextAt;
use crate::syntax::ast;
use expressions::jumps::Targets;
use expressions::pipelines::Pipelines;
use items::Items;
use items::library::Loaded;
use items::program::Main;
use rustc_hash::FxHashMap;
use splits::OpenArm;
use std::rc::Rc;

/// What the checker makes of a block. The program has no locks yet.
pub struct Elaboration {
    pub program: Program,
    pub errors: Vec<Diagnostic>,
    pub findings: Findings,
}

struct Checker<'a> {
    text_at: TextAt<'a>,
    env: Env,
    scopes: Scopes,
    members: Members,
    ledger: Ledger,
    emitter: Emitter,
    errors: Errors,
    owners: Owners,
    discoveries: Discoveries,
    pipelines: Pipelines,
    items: Items<'a>,
    loaded: Loaded<'a>,
    context: Context,
    /// The signatures so far, and whether each is the owning one.
    builtins: FxHashMap<(Builtin, bool), Rc<Signature>>,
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
    /// The owning `var`s before this one are outside the current `def`.
    first_owner: Option<OwnerId>,
    /// The patterns in scope that name `own` fields.
    arms: Vec<OpenArm>,
}

/// Checks a block of `tokens` tokens.
pub fn elaborate(source: &ast::Program, text_at: TextAt<'_>, tokens: usize) -> Elaboration {
    let (mut discoveries, mut budget): (Discoveries, Budget) =
        (Discoveries::default(), Budget::for_tokens(tokens));
    let library: Library = Library::default();
    loop {
        let mut checker: Checker<'_> = Checker::new(&library, text_at, discoveries, budget);
        let main: Main = checker.program(source);
        if !checker.discoveries.take_news() || checker.errors.has_exhaustion() {
            return checker.finish(main);
        }
        (discoveries, budget) = (checker.discoveries, checker.env.finish().budget);
    }
}

impl<'a> Checker<'a> {
    fn new(library: &'a Library, text_at: TextAt<'a>, discoveries: Discoveries, budget: Budget) -> Self {
        Checker {
            text_at,
            env: Env::new(budget),
            scopes: Scopes::default(),
            members: Members::default(),
            ledger: Ledger::default(),
            emitter: Emitter::default(),
            errors: Errors::default(),
            owners: Owners::default(),
            pipelines: Pipelines::default(),
            discoveries,
            items: Items::default(),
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
