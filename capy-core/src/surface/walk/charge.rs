//! Entering uses in the ledger, and reporting those that break a rule.

use super::Checker;
use crate::calculus::{Call, Captures, Mode, Var};
use crate::span::Span;
use crate::surface::capabilities::call::{Demands, demands};
use crate::surface::capabilities::separation::interference;
use crate::surface::state::ledger::Violation;
use crate::surface::state::uses::{Action, Use};
use crate::surface::types::callable::Callable;

impl Checker<'_> {
    /// Checks and records that `via` is used to reach `set`.
    pub fn charge(&mut self, set: &Captures, via: Var, action: &Action, span: Span) {
        let uses: Vec<Use> = Use::each(set, via, action, span);
        self.admit(&uses);
        self.ledger.commit(&mut self.env, uses);
    }

    /// Checks uses that happen at once, and does not record them yet.
    pub fn admit(&mut self, uses: &[Use]) {
        self.note_consumed_parts(uses);
        self.refuse(self.ledger.admit(&self.env, uses));
    }

    /// Checks that the value which the user names here is alive.
    pub fn mention(&mut self, var: Var, span: Span) {
        self.refuse(self.ledger.check_mention(&self.env, var, span));
    }

    /// Checks the call's lock, and charges for it.
    pub fn charge_call(&mut self, callable: &Callable, call: &Call, arg_spans: &[Span], span: Span) {
        let demands: Demands = demands(&self.env, callable, call, arg_spans, span);
        self.admit(&demands.charged);
        self.refuse(self.ledger.dead_among(&self.env, demands.of_callee()));
        if !callable.signature.may_overlap
            && let Some(clash) = demands.first_clash(&mut self.env, &mut self.ledger)
        {
            self.report(self.words().call_interference(callable, &clash, span));
        }
        self.ledger.commit(&mut self.env, demands.charged);
    }

    /// Checks and records a write through `holder` that consumes `values`.
    pub fn charge_store(&mut self, holder: Var, written: &Captures, values: &[Var], span: Span) {
        let mut uses: Vec<Use> = Use::each(written, holder, &Action::Access, span);
        self.admit(&uses);
        for value in values {
            let roots: Captures = self.env.roots(&self.env.type_of(*value).captures).qualified(Mode::Consume);
            let taken: Vec<Use> = Use::each(&roots, *value, &Action::End("stores"), span);
            self.admit(&taken);
            if let Some(found) = interference(&mut self.env, &mut self.ledger, &uses, &taken) {
                self.report(self.words().stored_in_itself(&found, span));
            }
            uses.extend(taken);
        }
        self.ledger.commit(&mut self.env, uses);
    }

    /// The rule `par`.
    pub fn require_separate_sides(&mut self, keyword: &str, left: &[Use], right: &[Use], span: Span) {
        if let Some(found) = interference(&mut self.env, &mut self.ledger, left, right) {
            self.report(self.words().sides_interfere(keyword, &found, span));
        }
    }

    fn refuse(&mut self, violations: impl IntoIterator<Item = Violation>) {
        for violation in violations {
            self.note_early_split(&violation);
            self.report(self.words().violation(&violation));
        }
    }
}
