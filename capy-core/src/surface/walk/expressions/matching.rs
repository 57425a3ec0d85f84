//! `match`, and the patterns of `val` and `for`.

use super::branches::Branch;
use super::is_discarded;
use super::patterns::Binders;
use crate::calculus::{Arm, Block, Packed, Pattern, Shape, Term, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;
use crate::surface::state::ledger::Mark;
use crate::surface::state::scopes::Scope;
use crate::surface::types::coverage::{Coverage, TooHard, coverage};
use crate::surface::walk::Checker;
use crate::surface::walk::blocks::Ending;
use crate::surface::walk::owners::Join;
use crate::surface::walk::splits::Parts;
use crate::surface::wording::count;
use crate::surface::wording::limits::match_too_hard;
use crate::syntax::ast::{self, Expr, PatternKind};

/// An arm without its body.
struct Test {
    pattern: Pattern,
    guard: Option<Block>,
    is_faulty: bool,
}

impl<'a> Checker<'a> {
    /// `span` is where an error about a missed value stands.
    pub(super) fn matching(
        &mut self,
        value: Var,
        arms: &'a [ast::Arm],
        hint: Option<&Type>,
        span: Span,
    ) -> Var {
        if is_discarded(hint) {
            return self.end_match_at(value, arms, &Type::UNIT.into(), span).value;
        }
        let (start, mut join): (Var, Join) = (self.env.next_var(), self.open_join(extent(arms)));
        let (tests, branches): (Vec<Test>, Vec<Branch>) = self
            .arms(value, arms, |checker, arm, parts| checker.arm_branch(arm, parts, hint, &mut join))
            .into_iter()
            .unzip();
        let mut sources: Vec<Var> = branches.iter().map(Branch::value).collect();
        sources.push(value);
        let (bodies, goal): (Vec<Block>, Packed) = self.join_branches(branches, start);
        let term: Term = self.assemble_match(value, arms, tests, bodies, span);
        let value: Var = self.emit_packed(term, goal, &sources, span);
        self.close_join(join);
        value
    }

    pub(super) fn end_match_at(
        &mut self,
        value: Var,
        arms: &'a [ast::Arm],
        goal: &Packed,
        span: Span,
    ) -> Ending {
        let mut join: Join = self.open_join(extent(arms));
        let body = |checker: &mut Self, arm: &'a ast::Arm, parts: Vec<Parts>| -> Block {
            let (split, mut block) = checker.nested(Vec::new(), |checker| {
                checker.open_parts(arm.span, parts);
                checker.branch_at(Some(&arm.body), goal, &mut join, span)
            });
            block.statements.splice(..0, split);
            block
        };
        let (tests, bodies): (Vec<Test>, Vec<Block>) = self.arms(value, arms, body).into_iter().unzip();
        let term: Term = self.assemble_match(value, arms, tests, bodies, span);
        let ending: Ending = self.repack(term, goal, &[], span);
        self.close_join(join);
        ending
    }

    fn arm_branch(
        &mut self,
        arm: &'a ast::Arm,
        parts: Vec<Parts>,
        hint: Option<&Type>,
        join: &mut Join,
    ) -> Branch {
        let (split, branch) = self.nested(Vec::new(), |checker| {
            checker.open_parts(arm.span, parts);
            checker.branch(&arm.body, hint, join)
        });
        branch.after(split)
    }

    /// Checks each arm as a branch, and as a statement of its own.
    fn arms<T>(
        &mut self,
        value: Var,
        arms: &'a [ast::Arm],
        mut body: impl FnMut(&mut Self, &'a ast::Arm, Vec<Parts>) -> T,
    ) -> Vec<(Test, T)> {
        self.one_of(arms, |checker, arm| {
            checker.in_scope(Scope::default(), |checker| {
                checker.as_statement(arm.span, |checker| {
                    let (pattern, binders): (Pattern, Binders<'a>) =
                        checker.pattern(&arm.pattern, value, true);
                    checker.declare_binders(&binders);
                    let guard: Option<Block> = arm.guard.as_ref().map(|guard| checker.guard(guard));
                    (Test { pattern, guard, is_faulty: binders.is_faulty }, body(checker, arm, binders.parts))
                })
            })
        })
    }

    fn guard(&mut self, guard: &'a Expr) -> Block {
        let (start, before): (Var, Mark) = (self.env.next_var(), self.ledger.mark());
        let owners = std::mem::take(&mut self.context.targets.owners);
        let block: Block = self.maybe(|checker| *checker.block_of(guard, Type::BOOL));
        self.context.targets.owners = owners;
        if let Some(taken) = self.ledger.consumption_since(before, start) {
            let message: String =
                format!("this guard consumes {}", self.words().root_name(taken.capability.var()));
            let error: Diagnostic = Diagnostic::new(Code::Consumed, taken.span, message);
            self.report(
                error
                    .note("a guard that fails leaves its work to the later arms")
                    .help("consume it after the `=>`"),
            );
        }
        block
    }

    fn assemble_match(
        &mut self,
        value: Var,
        written: &[ast::Arm],
        tests: Vec<Test>,
        bodies: Vec<Block>,
        span: Span,
    ) -> Term {
        if tests.is_empty() || tests.iter().any(|test| test.is_faulty) {
            return Term::Error;
        }
        let arms: Vec<(&Pattern, bool)> =
            tests.iter().map(|test| (&test.pattern, test.guard.is_some())).collect();
        let has_guards: bool = arms.iter().any(|(_, is_guarded)| *is_guarded);
        if let Some(Coverage { unreached, missed }) = self.coverage(&arms, span) {
            missed.iter().for_each(|missed| self.report(self.words().missed_value(missed, has_guards, span)));
            for pattern in unreached.into_iter().map(|position| &written[position].pattern) {
                self.errors.report_regardless(self.words().unreached_arm(pattern.span));
            }
        }
        let arms = tests.into_iter().zip(bodies).map(|(Test { pattern, guard, .. }, body)| Arm {
            pattern,
            guard,
            body,
        });
        Term::Match(value, arms.collect())
    }

    fn coverage(&mut self, arms: &[(&Pattern, bool)], span: Span) -> Option<Coverage> {
        let found: Result<Coverage, TooHard> = coverage(arms, &|class| Some(self.env.class(class)));
        found.inspect_err(|_| self.report(match_too_hard(span))).ok()
    }

    /// A `match` with one arm, whose value `result` makes of what `pattern` binds.
    pub fn extraction(
        &mut self,
        value: Var,
        pattern: Pattern,
        result: impl FnOnce(&mut Self) -> Var,
    ) -> Term {
        let (statements, result) = self.nested(Vec::new(), result);
        let ty: Packed = self.env.type_of(result).into();
        let body: Block = Block { statements, value: result, witnesses: Vec::new(), ty, label: None };
        Term::Match(value, vec![Arm { pattern, guard: None, body }])
    }

    /// Binds the names of a pattern that must not fail. A temporary made after `start` takes its name itself.
    pub fn bind_pattern(&mut self, pattern: &'a ast::Pattern, value: Var, start: Var) {
        let span: Span = pattern.span;
        match &pattern.kind {
            PatternKind::Wildcard => {}
            PatternKind::Name(name) => {
                self.bind_name(name, value, start);
            }
            PatternKind::Bind(name, inner) => {
                self.bind_name(name, value, start);
                self.bind_pattern(inner, value, start);
            }
            PatternKind::Tuple(patterns) => {
                let mut tuple: Var = self.promote(value, span);
                let ty: Type = self.env.type_of(tuple);
                if !matches!(&ty.shape, Shape::Tuple(parts) if parts.len() == patterns.len())
                    && ty.shape != Shape::Error
                {
                    let (parts, ty): (String, String) =
                        (count(patterns.len(), "part"), self.words().show_shape(&ty));
                    let error: Diagnostic = Diagnostic::new(
                        Code::Type,
                        span,
                        format!("this pattern has {parts}, but the value is of type `{ty}`"),
                    );
                    let help: &str = "it still waits for an argument list; for two copies instead of `splitAt`, write `(xs.take(n), xs.drop(n))`";
                    tuple = self.fail(if self.env.type_of(tuple).as_function().is_some() {
                        error.help(help)
                    } else {
                        error
                    });
                }
                for (index, pattern) in patterns.iter().enumerate() {
                    let part: Var = self.project(tuple, index, span);
                    self.bind_pattern(pattern, part, start);
                }
            }
            _ => self.bind_case(pattern, value, start),
        }
    }

    fn bind_case(&mut self, written: &'a ast::Pattern, value: Var, start: Var) {
        let span: Span = written.span;
        let (pattern, binders): (Pattern, Binders<'a>) = self.pattern(written, value, false);
        if !binders.is_faulty
            && let Some(Coverage { missed: Some(missed), .. }) = self.coverage(&[(&pattern, false)], span)
        {
            self.report(self.words().refutable_pattern(&missed, span));
        }
        // The tuple has two parts or more, however few names there are.
        let parts: Vec<Var> = binders.names.iter().map(|(_, var)| *var).collect();
        let ty: Type =
            Type::tuple(parts.iter().map(|part| self.env.type_of(*part)).chain([Type::UNIT; 2]).collect());
        let term: Term = self.extraction(value, pattern, |checker| {
            let padding: Var = checker.unit(span);
            checker.tuple([parts, vec![padding; 2]].concat(), span)
        });
        let all: Var = self.emit(if binders.is_faulty { Term::Error } else { term }, ty, &[value], span);
        let mut parts: Vec<Parts> = binders.parts;
        for (index, (name, inner)) in binders.names.iter().enumerate() {
            let part: Var = self.project(all, index, span);
            let named: Var = self.bind_name(name, part, start);
            parts
                .iter_mut()
                .flat_map(|parts| &mut parts.names)
                .filter(|(_, var)| var == inner)
                .for_each(|(_, var)| *var = named);
        }
        self.open_parts(span, parts);
    }
}

fn extent(arms: &[ast::Arm]) -> Span {
    arms.iter().map(|arm| arm.span.to(arm.body.span)).reduce(Span::to).unwrap_or_default()
}
