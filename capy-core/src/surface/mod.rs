//! The surface checker. It infers, explains faults in the user's names, and records what it chose as a term.
//!
//! Nothing here is trusted: the kernel checks the result again.

mod capabilities;
mod expressions;
mod items;
mod state;
mod statements;
mod types;

use crate::calculus::{Builtin, Captures, Class, Names, Program, Signature, Statement, Type, Var, VarSupply};
use crate::diagnostic::Diagnostic;
use crate::span::{Name, Span};
use crate::syntax::ast;
use capabilities::uses::{Frame, Kill, Use};
use items::Items;
use rustc_hash::{FxHashMap, FxHashSet};
use state::budget::Budget;
use state::report::StatementState;
use state::scope::Scope;
use state::vars::VarInfo;
use std::rc::Rc;

/// What the checker makes of a block. The program has no locks yet.
pub struct Elaboration {
    pub program: Program,
    pub errors: Vec<Diagnostic>,
    pub findings: Findings,
}

/// What `explain!` shows besides the errors.
#[derive(Debug, Default)]
pub struct Findings {
    /// In the order of the source.
    pub bindings: Vec<Binding>,
    pub conflicts: Vec<Conflict>,
    /// The roots that the block consumes outside its functions, and where.
    pub consumed: Vec<(Var, Span)>,
}

/// A name that the user binds.
#[derive(Clone, Debug)]
pub struct Binding {
    pub name: Name,
    pub var: Var,
    pub kind: BindingKind,
    /// For a `var`, the type of its cell.
    pub ty: Type,
    /// The roots that it can use, each at its mode.
    pub roots: Captures,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BindingKind {
    Val,
    Var,
    Def,
    Param,
}

/// The root that the error at `span` is about, and for each use the named variables that lead to it.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub span: Span,
    pub root: Var,
    pub chains: Vec<Vec<Var>>,
}

struct Checker<'a> {
    supply: VarSupply,
    vars: Vec<VarInfo>,
    names: Names,
    scopes: Vec<Scope>,
    /// The functions around the current expression; the first is the block itself.
    frames: Vec<Frame>,
    /// The statements of the block that is being built.
    out: Vec<Statement>,
    /// Every use so far in the enclosing functions, in order.
    uses: Vec<Use>,
    kills: Vec<(Var, Kill)>,
    statement: StatementState,
    errors: Vec<Diagnostic>,
    findings: Findings,
    classes: Vec<Class>,
    items: Items<'a>,
    builtins: FxHashMap<Builtin, Rc<Signature>>,
    budget: Budget,
    /// The error for having no steps left, which no later round may discard.
    exhaustion: Option<Diagnostic>,
}

/// Checks a block of `tokens` tokens.
pub fn elaborate(source: &ast::Program, tokens: usize) -> Elaboration {
    // Whether a class is mutable can depend on its initialisers, and those on what is mutable.
    // So a pass that finds out about another mutable class is done again.
    let mut found_mutable: FxHashSet<Span> = FxHashSet::default();
    let mut budget: Budget = Budget::for_tokens(tokens);
    loop {
        let known: usize = found_mutable.len();
        let mut checker: Checker<'_> = Checker::new(found_mutable, budget);
        let program: Program = checker.program(source);
        if checker.items.found_mutable.len() == known || checker.exhaustion.is_some() {
            return checker.finish(program);
        }
        (found_mutable, budget) = (checker.items.found_mutable, checker.budget);
    }
}

impl Checker<'_> {
    fn new(found_mutable: FxHashSet<Span>, budget: Budget) -> Self {
        Checker {
            supply: VarSupply::default(),
            vars: Vec::new(),
            names: Names::default(),
            scopes: vec![Scope::default()],
            frames: vec![Frame::default()],
            out: Vec::new(),
            uses: Vec::new(),
            kills: Vec::new(),
            statement: StatementState::default(),
            errors: Vec::new(),
            findings: Findings::default(),
            classes: Vec::new(),
            items: Items::knowing(found_mutable),
            builtins: FxHashMap::default(),
            budget,
            exhaustion: None,
        }
    }

    /// A body that was checked in several rounds leaves the findings of each; those of the last hold.
    fn finish(self, program: Program) -> Elaboration {
        let Checker { mut errors, mut findings, exhaustion, kills, .. } = self;
        findings.consumed = kills.iter().map(|(root, kill)| (*root, kill.span)).collect();
        if let Some(error) = exhaustion {
            errors = vec![error];
        }
        errors.sort_by_key(|error| (error.span.first, error.code));
        errors.dedup_by(|a, b| a.span == b.span && a.code == b.code);
        keep_last_at_each(&mut findings.bindings, |binding| binding.name.span);
        keep_last_at_each(&mut findings.conflicts, |conflict| conflict.span);
        findings.conflicts.retain(|conflict| errors.iter().any(|error| error.span == conflict.span));
        Elaboration { program, errors, findings }
    }
}

/// Leaves `found` in the order of the source.
fn keep_last_at_each<T>(found: &mut Vec<T>, span: fn(&T) -> Span) {
    found.sort_by_key(span);
    found.reverse();
    found.dedup_by_key(|item| span(item));
    found.reverse();
}
