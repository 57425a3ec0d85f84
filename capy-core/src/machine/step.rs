//! Where a step is taken, and why it may have no result.

use super::trace::{Ending, Fault, Panic};
use super::value::{Handle, Value};
use crate::span::Span;

/// Where a step is taken.
#[derive(Clone, Copy, Debug)]
pub struct At {
    pub thread: usize,
    pub scope: usize,
    /// The innermost use set.
    pub guard: Option<usize>,
    pub span: Span,
}

/// Why a step has no result.
#[derive(Clone, Debug)]
pub enum Stop {
    /// Ends its thread.
    Panic(Panic),
    /// Ends the run.
    Halt(Ending),
}

pub type Step<T> = Result<T, Stop>;

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Stop {
        Stop::Halt(Ending::Fault(fault))
    }
}

impl At {
    pub fn stuck(self, reason: &'static str) -> Stop {
        Fault::Stuck { reason, span: self.span }.into()
    }

    pub fn panic(self, reason: &'static str) -> Stop {
        Stop::Panic(Panic { reason, span: self.span })
    }

    pub fn handle(self, value: Value) -> Step<Handle> {
        if let Value::Resource(handle) = value { Ok(handle) } else { Err(self.stuck("not a mutable value")) }
    }

    pub fn int(self, value: Value) -> Step<i64> {
        if let Value::Int(number) = value { Ok(number) } else { Err(self.stuck("not an `Int`")) }
    }

    pub fn truth(self, value: Value) -> Step<bool> {
        if let Value::Bool(truth) = value { Ok(truth) } else { Err(self.stuck("not a `Bool`")) }
    }
}
