//! `return`, `break` and `continue`. Each leaves a block that has a label.

use crate::calculus::{Block, Exit, Packed, Term, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::{Name, Span};
use crate::surface::state::entity::OwnerId;
use crate::surface::state::ledger::flow::Landing;
use crate::surface::walk::Checker;
use crate::surface::walk::blocks::Ending;
use crate::syntax::ast::{Expr, ExprKind, Statement, StatementKind};

/// Where the jumps of the current expression would go.
#[derive(Default)]
pub struct Targets {
    /// The `def` around it, and its result if that is written.
    function: Option<(Name, Option<Packed>)>,
    /// The function's label, once a `return` needs one.
    returned: Option<Var>,
    /// The ends of the loops around it, innermost last.
    breaks: Vec<Target>,
    /// The ends of their rounds.
    continues: Vec<Target>,
    /// What stands between it and any targets further out.
    barrier: Option<&'static str>,
    /// The owning `var`s that it can assign.
    pub owners: Vec<OwnerId>,
    /// The cells of the plain `var`s that it can assign, and that start with a fresh value.
    pub may_own: Vec<Var>,
}

struct Target {
    label: Option<Var>,
    landing: Landing,
    /// The owning `var`s that the loop assigns. Their values arrive in their slots.
    owners: Vec<OwnerId>,
}

#[derive(Clone, Copy)]
pub enum LoopJump {
    Break,
    Continue,
}

impl Targets {
    fn stack(&mut self, jump: LoopJump) -> &mut Vec<Target> {
        match jump {
            LoopJump::Break => &mut self.breaks,
            LoopJump::Continue => &mut self.continues,
        }
    }
}

/// Whether a `break` or `return` stands in `expr` as a statement, or as the value of one.
pub fn may_leave(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Break | ExprKind::Return(_) => true,
        ExprKind::Block(statements) => statements.iter().any(|Statement { kind, .. }| match kind {
            StatementKind::Val { value, .. }
            | StatementKind::Var { value, .. }
            | StatementKind::Expr(value) => may_leave(value),
            _ => false,
        }),
        ExprKind::If { then, otherwise, .. } => {
            may_leave(then) || otherwise.as_deref().is_some_and(may_leave)
        }
        ExprKind::Match { arms, .. } => arms.iter().any(|arm| may_leave(&arm.body)),
        ExprKind::While { body, .. } | ExprKind::For { body, .. } => may_leave(body),
        ExprKind::Assign { value, .. } | ExprKind::Write { value, .. } => may_leave(value),
        _ => false,
    }
}

impl<'a> Checker<'a> {
    /// Checks the body of the `def` called `name`, and gives the label that its block needs.
    pub fn returning<T>(
        &mut self,
        name: &Name,
        result: Option<Packed>,
        check: impl FnOnce(&mut Self) -> T,
    ) -> (T, Option<Var>) {
        self.context.targets = Targets { function: Some((name.clone(), result)), ..Targets::default() };
        (check(self), self.context.targets.returned)
    }

    /// Checks code that no jump can leave. `what` names it.
    pub(super) fn behind_barrier<T>(&mut self, what: &'static str, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer: Targets = std::mem::replace(
            &mut self.context.targets,
            Targets { barrier: Some(what), ..Targets::default() },
        );
        let checked: T = check(self);
        self.context.targets = outer;
        checked
    }

    /// The block that `check` builds, at whose end `jump` lands. What it consumed on the way is gone from there on.
    pub(super) fn landing_block(
        &mut self,
        jump: LoopJump,
        span: Span,
        check: impl FnOnce(&mut Self),
    ) -> Block {
        let owners: Vec<OwnerId> = self.rebound_in(span);
        let target: Target = Target { label: None, landing: self.ledger.landing(), owners: owners.clone() };
        self.context.targets.stack(jump).push(target);
        let mut block: Block = self.block_at(&Type::UNIT.into(), |checker| {
            check(checker);
            checker.stash(&owners, span);
            checker.unit(span).into()
        });
        if let Some(Target { label, landing, .. }) = self.context.targets.stack(jump).pop() {
            self.ledger.land(&self.env, landing);
            block.label = label;
        }
        block
    }

    pub(super) fn loop_jump(&mut self, jump: LoopJump, span: Span) -> Var {
        let owners: Option<Vec<OwnerId>> =
            self.context.targets.stack(jump).last().map(|target| target.owners.clone());
        self.stash(&owners.unwrap_or_default(), span);
        let Some(target) = self.context.targets.stack(jump).last_mut() else {
            let keyword: &str = if matches!(jump, LoopJump::Break) { "break" } else { "continue" };
            return self.stray_jump(keyword, "a loop", span);
        };
        let label: Var = *target.label.get_or_insert_with(|| self.env.fresh());
        self.ledger.jump(Some(&mut target.landing));
        let ending: Ending = self.unit(span).into();
        self.exit(label, ending, span)
    }

    pub(super) fn return_value(&mut self, value: Option<&'a Expr>, span: Span) -> Var {
        let Some((_, Some(goal))) = self.context.targets.function.clone() else {
            if let Some(value) = value {
                self.expr(value, Some(&Type::ERROR));
            }
            let Some((name, _)) = &self.context.targets.function else {
                return self.stray_jump("return", "a `def`", span);
            };
            let error: Diagnostic = Diagnostic::new(
                Code::Type,
                span,
                format!("`{}` has a `return`, so it needs a result type", name.text),
            );
            return self.fail(error.help("write `: Type` before its `=`"));
        };
        let ending: Ending = match value {
            Some(value) => self.end_at(value, &goal),
            None => {
                let nothing: Var = self.unit(span);
                self.pack(nothing, &goal, &[], span)
            }
        };
        self.ledger.jump(None);
        let label: Var = *self.context.targets.returned.get_or_insert_with(|| self.env.fresh());
        self.exit(label, ending, span)
    }

    fn exit(&mut self, label: Var, Ending { value, witnesses }: Ending, span: Span) -> Var {
        self.emit(Term::Exit(Box::new(Exit { label, value, witnesses })), Type::BOTTOM, &[], span)
    }

    fn stray_jump(&mut self, keyword: &str, home: &str, span: Span) -> Var {
        let error = |message: String| -> Diagnostic { Diagnostic::new(Code::Syntax, span, message) };
        self.fail(match self.context.targets.barrier {
            Some(what) => error(format!("`{keyword}` cannot leave {what}")).help(
                "to stop early, write a `for` or `while` loop; else give a value that says what happened",
            ),
            None => error(format!("`{keyword}` must stand inside {home}")),
        })
    }
}
