//! Matches and functions that only pick out a part of immutable data, as `point.x` and `xs.tail` do.
//! They can give the part's place, so that reading it counts no reference.

use super::definitions::{Definitions, Meaning};
use super::terms::labels_left;
use capy_core::calculus::{Arm, Block, Body, Builtin, Callee, Let, Pattern, Statement, Term, Var};

/// A function whose body is such a match on a parameter.
pub struct Accessor<'a> {
    pub position: usize,
    pub subject: Var,
    pub arms: &'a [Arm],
}

impl<'a> Definitions<'a> {
    /// The statements of a block that have code.
    fn steps<'b>(&self, block: &'b Block) -> impl Iterator<Item = &'b Statement> {
        block.statements.iter().filter(|statement| match statement {
            Statement::Let(binding) => matches!(self.meaning(binding.var), Meaning::Stored),
            Statement::Functions { .. } => true,
        })
    }

    /// The variable of its pattern that the arm gives, if it does nothing else.
    pub fn picked(&self, arm: &Arm) -> Option<Var> {
        let value = self.resolve(arm.body.value);
        let looks_inside = matches!(arm.pattern, Pattern::Case(..) | Pattern::Cons(..));
        (looks_inside && self.steps(&arm.body).next().is_none() && arm.pattern.binders().contains(&value))
            .then_some(value)
    }

    /// Whether each arm picks out a part or panics.
    pub fn only_picks(&self, arms: &[Arm]) -> bool {
        let is_panic = |statement: &Statement| matches!(statement, Statement::Let(Let { term: Term::Call(call), .. }) if call.callee == Callee::Builtin(Builtin::Panic));
        let panics =
            |body: &Block| body.statements.iter().any(is_panic) && labels_left(&body.statements).is_empty();
        arms.iter().all(|arm| arm.guard.is_none() && (self.picked(arm).is_some() || panics(&arm.body)))
            && arms.iter().any(|arm| self.picked(arm).is_some())
    }

    pub fn accessor(&self, callee: Var) -> Option<Accessor<'a>> {
        let callee = self.resolve(callee);
        let Meaning::Known = self.meaning(callee) else { return None };
        let function = self.function(callee).function;
        let Body::Block(block) = &function.body else { return None };
        let mut steps = self.steps(block);
        let (Some(Statement::Let(Let { var, term: Term::Match(subject, arms), .. })), None) =
            (steps.next(), steps.next())
        else {
            return None;
        };
        let position =
            function.signature.params.iter().position(|param| param.var == self.resolve(*subject))?;
        (*var == self.resolve(block.value) && self.only_picks(arms)).then_some(Accessor {
            position,
            subject: *subject,
            arms,
        })
    }
}
