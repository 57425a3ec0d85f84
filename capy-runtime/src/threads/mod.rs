//! `par` and `spawn`.

mod demand;
pub mod par;
mod pools;
pub mod spawn;

/// Capybara has no tail calls, so its threads get more stack than a main thread does.
const STACK_BYTES: usize = 16 << 20;
