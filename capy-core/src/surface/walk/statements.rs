//! Blocks, and the statements in them.

use super::Checker;
use super::blocks::Ending;
use super::items::is_item;
use crate::calculus::{Block, Packed, Path, Term, Type, Var};
use crate::span::{Name, Span};
use crate::surface::findings::BindingKind;
use crate::surface::state::entity::Entity;
use crate::surface::state::scopes::Scope;
use crate::syntax::ast::{self, Expr, ExprKind, Statement, StatementKind};

/// The statements before a block's value, and the expression that gives it.
pub fn split_value(statements: &[Statement]) -> (&[Statement], Option<&Expr>) {
    match statements {
        [before @ .., Statement { kind: StatementKind::Expr(last), .. }] => (before, Some(last)),
        _ => (statements, None),
    }
}

/// Where the value of `expr` comes from, for errors about that value.
pub fn result_span(expr: &Expr) -> Span {
    match &expr.kind {
        ExprKind::Block(statements) => split_value(statements).1.map_or(expr.span, result_span),
        _ => expr.span,
    }
}

impl<'a> Checker<'a> {
    /// A block whose locals outlive it, in its value or in a `var`, is spliced into the enclosing one.
    pub fn block(&mut self, statements: &'a [Statement], hint: Option<&Type>, span: Span) -> Var {
        let start: Var = self.env.next_var();
        let rebinds: bool = !self.rebound_in(span).is_empty();
        let (emitted, value) = self.nested(Vec::new(), |checker| {
            checker.in_scope(Scope::default(), |checker| match checker.before_value(statements) {
                Some(last) => checker.as_statement(last.span, |checker| {
                    checker.at_point(last.span, |checker| checker.last_value(last, hint))
                }),
                None => checker.no_value(statements, span),
            })
        });
        let ty: Type = self.env.type_of(value);
        let owner: Option<Path> = ty.homes().into_iter().find(|home| home.var >= start);
        if let Some(home) = owner.as_ref().filter(|home| self.env.name_of(home.var).is_some() && !rebinds) {
            let span: Span = split_value(statements).1.map_or(span, result_span);
            return self.fail(self.words().owner_out_of_scope(&ty, home, span));
        }
        if rebinds || owner.is_some() || ty.mentions().iter().any(|element| element.var() >= start) {
            self.emitter.extend(emitted);
            return value;
        }
        let block: Block = Ending::from(value).of(emitted, ty.clone().into());
        self.emit(Term::Block(Box::new(block)), ty, &[value], span)
    }

    fn last_value(&mut self, last: &'a Expr, hint: Option<&Type>) -> Var {
        let value: Var = self.expr(last, hint);
        if hint == Some(&Type::UNIT) { self.adapt(value, &Type::UNIT, last.span) } else { value }
    }

    /// The value of a block that ends in no expression.
    pub fn no_value(&mut self, statements: &[Statement], span: Span) -> Var {
        match statements.last() {
            Some(Statement { kind: StatementKind::Invalid(_), .. }) => self.error_value(span),
            _ => self.unit(span),
        }
    }

    pub fn end_block_at(&mut self, statements: &'a [Statement], goal: &Packed, span: Span) -> Ending {
        self.in_scope(Scope::default(), |checker| match checker.before_value(statements) {
            Some(last) => checker.as_statement(last.span, |checker| {
                checker.at_point(last.span, |checker| checker.end_at(last, goal))
            }),
            None => {
                let span: Span = statements.last().map_or(span, |last| last.span);
                let value: Var = checker.no_value(statements, span);
                checker.pack(value, goal, &[], span)
            }
        })
    }

    /// Checks all but a last expression, and gives that.
    pub fn before_value(&mut self, statements: &'a [Statement]) -> Option<&'a Expr> {
        let (before, last) = split_value(statements);
        for run in before.chunk_by(|a, b| is_item(a) && is_item(b)) {
            match run {
                [single] if !is_item(single) => self.as_statement(single.span, |checker| {
                    checker.at_point(single.span, |checker| checker.statement(single))
                }),
                items => self.item_group(items),
            }
        }
        last
    }

    fn statement(&mut self, statement: &'a Statement) {
        let start: Var = self.env.next_var();
        match &statement.kind {
            StatementKind::Val { pattern, ty, value } => {
                let value: Var = self.initial_value(value, ty.as_ref());
                self.bind_pattern(pattern, value, start);
            }
            StatementKind::Var { name, ty, value } => self.var(name, ty.as_ref(), value, statement.span),
            StatementKind::ExternVal { name, consume, ty, rust } => {
                self.extern_val(name, *consume, ty, *rust)
            }
            StatementKind::Expr(expr) => {
                self.expr(expr, Some(&Type::UNIT));
            }
            _ => unreachable!("`before_value` gives every item to its group"),
        }
    }

    pub fn initial_value(&mut self, value: &'a Expr, ty: Option<&'a ast::Type>) -> Var {
        match ty {
            Some(written) => self.ascribed(value, written),
            None => self.expr(value, None),
        }
    }

    /// Names `value`. If it is a temporary made after `start`, it takes the name itself. Gives the named variable.
    pub fn bind_name(&mut self, name: &Name, value: Var, start: Var) -> Var {
        let is_temporary: bool = value >= start
            && self.words().value_name(value).is_none()
            && self.env.path_of(value).var() == value;
        let ty: Type = self.env.type_of(value);
        let var: Var = if is_temporary {
            value
        } else {
            self.emit(Term::Sub(value, ty.clone()), ty, &[value], name.span)
        };
        self.env.christen(var, name, BindingKind::Val);
        self.scopes.declare(name, Entity::Value(var));
        var
    }
}
