//! The trusted checker of core terms. It infers nothing and imports nothing from the surface.
//!
//! Each rule of the paper's Appendix A is a function of that name. `docs/calculus.md` maps them,
//! and argues for each departure.

mod abstraction;
mod application;
mod classes;
mod context;
mod control;
mod data;
mod jumps;
mod matching;
mod memory;
mod nodes;
mod objects;
mod separation;
mod sequencing;
mod subcapturing;
mod subtyping;
mod wellformed;

use crate::calculus::{Captures, Packed, Program, Term, Type, Var};
use crate::limits::with_deep_stack;
use crate::span::Span;
use context::Context;
use jumps::Flow;

/// A program that the kernel accepts. Only `check` can make one.
#[derive(Debug)]
pub struct Checked {
    program: Program,
    types: Vec<Option<Type>>,
    consumed: Vec<bool>,
}

impl Checked {
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The type of a term variable of the program.
    pub fn type_of(&self, var: Var) -> &Type {
        self.types[var.index()].as_ref().expect("the kernel has typed every term variable")
    }

    /// Whether anything may free, freeze, pack or hand over `root`. If not, then after its block has ended
    /// nothing reads, writes or calls what the root reaches. A closure may still hold it and copy it, or
    /// select from an object that is not mutable: neither is a use.
    pub fn is_consumed(&self, root: Var) -> bool {
        self.consumed.get(root.index()) == Some(&true)
    }
}

/// The premise that a program fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    pub rule: &'static str,
    pub premise: &'static str,
    /// The innermost statement, if it stands in one.
    pub span: Option<Span>,
}

impl Fault {
    /// The rule of a fault that is no verdict: comparing two types took too many steps.
    pub const LIMIT: &'static str = "limit";

    fn new(rule: &'static str, premise: &'static str) -> Fault {
        Fault { rule, premise, span: None }
    }

    fn at(self, span: Span) -> Fault {
        Fault { span: self.span.or(Some(span)), ..self }
    }
}

type Judgment<T = ()> = Result<T, Fault>;

fn require(holds: bool, rule: &'static str, premise: &'static str) -> Judgment {
    if holds { Ok(()) } else { Err(Fault::new(rule, premise)) }
}

/// The conclusion `uses; Γ ⊢ term : ty`.
struct Typing {
    ty: Packed,
    uses: Captures,
    flow: Flow,
}

impl Typing {
    fn value(ty: Type) -> Typing {
        Typing::using(ty, Captures::EMPTY)
    }

    fn using(ty: Type, uses: Captures) -> Typing {
        Typing { ty: ty.into(), uses, flow: Flow::default() }
    }
}

/// Checks a whole program. A fault comes with the program, for whoever wants to show it.
pub fn check(program: Program) -> Result<Checked, (Fault, Box<Program>)> {
    let mut context: Context<'_> = Context::new(&program);
    match with_deep_stack(|| context.program(&program)) {
        Ok(()) => {
            let (types, consumed, supply) = context.into_facts();
            Ok(Checked { program: Program { supply, ..program }, types, consumed })
        }
        Err(fault) => Err((fault, Box::new(program))),
    }
}

impl Context<'_> {
    fn program(&mut self, program: &Program) -> Judgment {
        self.class_table()?;
        self.wf_type(&program.main.ty())?;
        self.function(&program.main)?;
        require(self.declared.iter().all(|declared| *declared), "class", "every class is declared")
    }

    fn term(&mut self, term: &Term) -> Judgment<Typing> {
        match term {
            Term::Literal(literal) => self.literal(literal),
            Term::Sub(value, ty) => self.sub(*value, ty, subtyping::Shapes::Same),
            Term::Widen(value, ty) => self.sub(*value, ty, subtyping::Shapes::MayWiden),
            Term::Reader(object) => self.reader(*object),
            Term::Aliases(holder) => self.aliases(*holder),
            Term::Call(call) => self.call(call),
            Term::Alloc(value, content) => self.alloc(*value, content),
            Term::Read(cell) => self.read(*cell),
            Term::Write(cell, value) => self.write(*cell, *value),
            Term::Dealloc(object) => self.dealloc(*object),
            Term::Freeze(object) => self.freeze(*object),
            Term::Tuple(parts) => self.tuple(parts),
            Term::Project(tuple, index) => self.project(*tuple, *index),
            Term::Collection(kind, element, items) => self.collection(*kind, element, items),
            Term::Unary(op, operand) => self.unary(*op, *operand),
            Term::Binary(op, left, right) => self.binary(*op, *left, *right),
            Term::Convert(number, to) => self.convert(*number, *to),
            Term::New(class, args, fields) => self.new_object(*class, args, fields),
            Term::Select(path) => self.select(path),
            Term::Assign(path, value) => self.assign(path, *value),
            Term::NewNode(arena, class, args, fields) => self.new_node(*arena, *class, args, fields),
            Term::SelectNode(place) => self.select_node(*place),
            Term::AssignNode(place, value) => self.assign_node(*place, *value),
            Term::Block(block) => self.block(block),
            Term::If(condition, then, otherwise) => self.conditional(*condition, then, otherwise),
            Term::Match(value, arms) => self.r#match(*value, arms),
            Term::Exit(exit) => self.exit(exit),
            Term::While(condition, body) => self.while_loop(condition, body),
            Term::For { index, from, until, body } => self.for_loop(*index, *from, *until, body),
            Term::ForEach { element, list, body } => self.for_each(*element, *list, body),
            Term::Par(left, right) => self.par(left, right),
            Term::Error => Err(Fault::new("wf", "no term is an error")),
        }
    }
}
