//! Where a step is taken, and why it may have no result.

use super::trace::{Ending, Fault, Panic};
use super::value::{Answer, Handle, Value};
use crate::calculus::{Number, Var};
use crate::span::Span;

/// Where a step is taken.
#[derive(Clone, Copy, Debug)]
pub struct At {
    pub thread: usize,
    pub scope: usize,
    /// The innermost use set.
    pub guard: Option<usize>,
    /// The time at which the innermost call began.
    pub entered: usize,
    /// Always in the user's code: inside the library, the call that entered it.
    pub span: Span,
    pub is_in_library: bool,
}

/// Why a step has no result.
#[derive(Clone, Debug)]
pub enum Stop {
    /// Ends the block with this label.
    Exit(Var, Answer),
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
    /// The same place, at the code of `span`.
    #[must_use]
    pub fn on(self, span: Span) -> At {
        At {
            span: if span.is_library() { self.span } else { span },
            is_in_library: span.is_library(),
            ..self
        }
    }

    pub fn stuck(self, reason: &'static str) -> Stop {
        Fault::Stuck { reason, span: self.span }.into()
    }

    pub fn panic(self, reason: &str) -> Stop {
        Stop::Panic(Panic { reason: reason.into(), span: self.span })
    }

    pub fn handle(self, value: Value) -> Step<Handle> {
        if let Value::Resource(handle) = value { Ok(handle) } else { Err(self.stuck("not a mutable value")) }
    }

    pub fn int(self, value: Value) -> Step<i64> {
        if let Value::Integer(Number::Int, number) = value {
            Ok(number as i64)
        } else {
            Err(self.stuck("not an `Int`"))
        }
    }

    pub fn truth(self, value: Value) -> Step<bool> {
        if let Value::Bool(truth) = value { Ok(truth) } else { Err(self.stuck("not a `Bool`")) }
    }
}
