//! The statements of the block that is being built.

use crate::calculus::{Statement, Var};

#[derive(Default)]
pub struct Emitter {
    statements: Vec<Statement>,
}

/// The enclosing block, while an inner one is built.
#[must_use]
pub struct Enclosing(Vec<Statement>);

/// A point between two statements of the current block.
#[derive(Clone, Copy)]
pub struct Point(usize);

impl Emitter {
    pub fn push(&mut self, statement: Statement) {
        self.statements.push(statement);
    }

    pub fn extend(&mut self, statements: Vec<Statement>) {
        self.statements.extend(statements);
    }

    /// Starts an inner block with `start` in it.
    pub fn open(&mut self, start: Vec<Statement>) -> Enclosing {
        Enclosing(std::mem::replace(&mut self.statements, start))
    }

    /// Gives the statements of the inner block.
    pub fn close(&mut self, enclosing: Enclosing) -> Vec<Statement> {
        std::mem::replace(&mut self.statements, enclosing.0)
    }

    pub fn here(&self) -> Point {
        Point(self.statements.len())
    }

    pub fn move_last_to(&mut self, point: Point) {
        self.statements[point.0..].rotate_right(1);
    }

    /// The statements from the one that binds `var` on, if that is among the last few.
    pub fn since(&self, var: Var) -> Option<&[Statement]> {
        let binds =
            |statement: &Statement| matches!(statement, Statement::Let(binding) if binding.var == var);
        let back: usize = self.statements.iter().rev().take(32).position(binds)?;
        Some(&self.statements[self.statements.len() - 1 - back..])
    }

    /// Takes back the statements that bind `vars`, which nothing uses.
    pub fn retract(&mut self, vars: &[Var]) {
        let mut recent: Vec<Statement> = self.statements.split_off(self.statements.len().saturating_sub(32));
        recent
            .retain(|statement| !matches!(statement, Statement::Let(binding) if vars.contains(&binding.var)));
        self.statements.extend(recent);
    }

    /// The roots that the last statement opens.
    pub fn last_roots(&self) -> &[Var] {
        match self.statements.last() {
            Some(Statement::Let(binding)) => &binding.roots,
            _ => &[],
        }
    }
}
