//! The errors for an argument in brackets that does not suit its parameter.

use super::Words;
use super::limits::comparison_too_long;
use crate::calculus::{Bound, Capability, Captures};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;
use crate::surface::types::bounds::OutOfBounds;
use crate::surface::types::subtyping::Mismatch;

impl Words<'_> {
    pub fn out_of_bounds(&self, fault: &OutOfBounds<'_>, span: Span) -> Diagnostic {
        if fault.mismatch == Mismatch::Limit {
            return comparison_too_long(span);
        }
        let (arg, bound): (String, String) = (self.show(fault.arg), self.show(&fault.bound));
        Diagnostic::new(
            Code::Type,
            span,
            format!("`{arg}` is not within the bound `{} <: {bound}`", fault.param.name),
        )
    }

    pub fn captures_out_of_bounds(
        &self,
        set: &Captures,
        param: &str,
        bound: &Bound,
        span: Span,
    ) -> Diagnostic {
        let bound: String = match bound {
            Bound::Set(bound) => self.show_captures(bound),
            Bound::ReadOnly | Bound::Top => "ro".to_owned(),
        };
        let message: String =
            format!("`{}` is not within the bound `{param}^ <: {bound}`", self.show_captures(set));
        Diagnostic::new(Code::Capture, span, message)
    }

    pub fn lost_from_lock(&self, named: &Capability, span: Span) -> Diagnostic {
        let message: String = format!(
            "with these type arguments, the resulting function's type would no longer name `{}`",
            self.notation().path(&named.path)
        );
        Diagnostic::new(Code::Capture, span, message)
            .note("a scalar or a list captures nothing, so it cannot stand for a `T` that is written with captures there")
    }
}
