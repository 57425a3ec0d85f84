//! The work that checking a block may take.

use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{BURST_STEPS, BURST_STEPS_PER_EXPRESSION, EXPRESSION_STEPS, checking_steps};
use crate::span::Span;
use crate::surface::Checker;

/// The steps that are left. One is about the work of following one capability or comparing one part of a type.
#[derive(Clone, Copy)]
pub struct Budget {
    total: usize,
    /// Refills as expressions are checked. It keeps a long block from spending its total in one place.
    burst: usize,
}

impl Budget {
    pub fn for_tokens(tokens: usize) -> Budget {
        Budget { total: checking_steps(tokens), burst: BURST_STEPS }
    }

    pub fn is_spent(self) -> bool {
        self.total == 0
    }

    pub fn spend(&mut self, steps: usize) {
        self.burst = self.burst.saturating_sub(steps);
        self.total = if self.burst == 0 { 0 } else { self.total.saturating_sub(steps) };
    }
}

impl Checker<'_> {
    /// Counts the checking of one expression. `false` once the block has used up its share of work.
    pub fn step(&mut self, span: Span) -> bool {
        self.budget.total = self.budget.total.saturating_sub(EXPRESSION_STEPS);
        self.budget.burst = BURST_STEPS.min(self.budget.burst + BURST_STEPS_PER_EXPRESSION);
        if self.budget.is_spent() && self.exhaustion.is_none() {
            let error: Diagnostic = Diagnostic::new(Code::Limit, span, "this block takes too long to check")
                .note("a recursive `def` is checked again until its captures settle, and so is every `def` inside it")
                .note("huge capture sets and huge function types are slow too")
                .help("split the block, or move nested recursive `def`s next to each other");
            self.exhaustion = Some(error);
        }
        !self.budget.is_spent()
    }
}
