//! The work that checking a block may take.

use crate::limits::{BURST_STEPS, BURST_STEPS_PER_EXPRESSION, EXPRESSION_STEPS, checking_steps};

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

    /// Counts the checking of one expression.
    pub fn step(&mut self) {
        self.total = self.total.saturating_sub(EXPRESSION_STEPS);
        self.burst = BURST_STEPS.min(self.burst + BURST_STEPS_PER_EXPRESSION);
    }

    pub fn spend(&mut self, steps: usize) {
        self.burst = self.burst.saturating_sub(steps);
        self.total = if self.burst == 0 { 0 } else { self.total.saturating_sub(steps) };
    }
}
