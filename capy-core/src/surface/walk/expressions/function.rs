//! The body of any function: its result, and what it captures.

use crate::calculus::{Block, Body, Captures, Function, Packed, Signature, Statement, Type, Var};
use crate::span::Span;
use crate::surface::capabilities::packing::all_fresh;
use crate::surface::capabilities::separation::justify_sequence;
use crate::surface::findings::BindingKind;
use crate::surface::state::ledger::Mark;
use crate::surface::state::uses::{Use, use_set};
use crate::surface::state::vars::History;
use crate::surface::types::solve::with_holes;
use crate::surface::walk::Checker;
use crate::surface::walk::statements::result_span;
use crate::syntax::ast::Expr;
use std::rc::Rc;

/// Where a function's result type comes from.
pub enum Outcome {
    Checked(Packed),
    /// From the body, which gets this hint.
    Inferred(Option<Type>),
    /// From the body, with each tracked part a `fresh` of its own.
    ForRust,
}

pub enum BodySource<'a, 'f> {
    Written(&'a Expr),
    /// Emits the body, given a hint for its value.
    Built(&'f mut dyn FnMut(&mut Checker<'a>, Option<&Type>) -> Var),
}

impl<'a> BodySource<'a, '_> {
    fn value(&mut self, checker: &mut Checker<'a>, hint: Option<&Type>) -> Var {
        match self {
            BodySource::Written(expr) => checker.expr(expr, hint),
            BodySource::Built(build) => build(checker, hint),
        }
    }
}

pub struct CheckedBody {
    pub signature: Rc<Signature>,
    pub captures: Captures,
    pub uses: Rc<[Use]>,
    pub block: Block,
}

impl CheckedBody {
    pub fn into_function(self, var: Var, span: Span) -> Function {
        Function {
            var,
            signature: self.signature,
            captures: self.captures,
            body: Body::Block(self.block),
            span,
        }
    }
}

impl<'a> Checker<'a> {
    /// Emits a function value. The names of its parameters are in scope already.
    pub fn closure(
        &mut self,
        signature: Signature,
        outcome: Outcome,
        source: BodySource<'a, '_>,
        span: Span,
    ) -> Var {
        let noises: usize = self.pipelines.noises();
        let body: CheckedBody = self
            .behind_barrier("a closure", |checker| checker.function_body(signature, outcome, source, span));
        let (var, history): (Var, History) = (self.env.fresh(), History::Body(body.uses.clone()));
        self.pipelines.note_function(var, noises);
        let function: Function = body.into_function(var, span);
        let ty: Type = self.within_size(function.ty(), span);
        self.env.define_value(var, ty, history);
        self.emitter.push(Statement::Functions { classes: Vec::new(), functions: vec![function] });
        var
    }

    /// The rule `abs`.
    pub fn function_body(
        &mut self,
        mut signature: Signature,
        outcome: Outcome,
        source: BodySource<'a, '_>,
        span: Span,
    ) -> CheckedBody {
        let (entered, depth): (Mark, usize) = (self.ledger.enter_function(), self.env.depth() + 1);
        self.env.set_depth(depth);
        self.env.define_binders(&signature, span);
        for param in &signature.params {
            if let Some(name) = self.env.name_of(param.var).cloned() {
                self.env.christen(param.var, &name, BindingKind::Param);
            }
        }
        let block: Block = self.body_block(&signature, outcome, source, span);
        signature.result = block.ty.clone();
        justify_sequence(&self.env, &mut self.ledger, entered);

        let mut uses: Vec<Use> =
            self.ledger.uses_outside(&self.env, entered, &|var| self.env.depth_of(var) >= depth);
        if !uses.is_empty() {
            // Each call is charged for what the parameters' types name.
            let domain: Captures = signature.lasting_domain(self.env.supply());
            uses.retain(|used| !self.env.is_within(&used.capability, &domain));
        }
        let mut captures: Captures = use_set(&uses);
        let assumed: Captures = self.ledger.leave_function(entered);
        self.env.set_depth(depth - 1);
        if !assumed.is_empty() {
            // The lock holds the parameters apart only from what the type mentions.
            let mentioned: Captures = captures.union(&signature.spine());
            captures.add(
                &assumed
                    .iter()
                    .filter(|capability| !self.env.is_within(capability, &mentioned))
                    .cloned()
                    .collect(),
            );
        }
        CheckedBody { signature: Rc::new(signature), captures, uses: uses.into(), block }
    }

    fn body_block(
        &mut self,
        signature: &Signature,
        outcome: Outcome,
        mut source: BodySource<'a, '_>,
        span: Span,
    ) -> Block {
        let span: Span = if let BodySource::Written(expr) = source { result_span(expr) } else { span };
        match outcome {
            Outcome::Checked(goal) => self.block_at(&goal, |checker| match source {
                BodySource::Written(expr) => checker.end_at(expr, &goal),
                BodySource::Built(_) => {
                    let value: Var = source.value(checker, Some(&with_holes(&goal.ty, &goal.witnesses)));
                    checker.pack(value, &goal, &[], span)
                }
            }),
            Outcome::Inferred(hint) => {
                let start: Var = self.env.next_var();
                let handed =
                    signature.captures.iter().filter(|param| param.role.is_owned()).map(|param| param.var);
                let handed: Vec<Var> = handed
                    .chain(signature.params.iter().filter(|param| param.consume).map(|param| param.var))
                    .collect();
                let is_local = |var: Var| -> bool { var >= start || handed.contains(&var) };
                self.inferred_block(&is_local, span, |checker| source.value(checker, hint.as_ref()))
            }
            Outcome::ForRust => self.block_for_rust(span, |checker| source.value(checker, None)),
        }
    }

    /// The block that `check` builds, with each tracked part of its value a `fresh` of its own.
    pub fn block_for_rust(&mut self, span: Span, check: impl FnOnce(&mut Self) -> Var) -> Block {
        let (statements, (ending, ty)) = self.nested(Vec::new(), |checker| {
            let value: Var = check(checker);
            let goal: Packed = all_fresh(&checker.env, &checker.env.type_of(value));
            (checker.pack(value, &goal, &[], span), goal)
        });
        ending.of(statements, ty)
    }
}
