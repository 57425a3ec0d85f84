//! The errors for a block that is past a limit.

use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{TYPE_DEPTH, TYPE_SIZE};
use crate::span::Span;

pub fn block_too_slow(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Limit, span, "this block takes too long to check")
        .note("a recursive `def` is checked again until its captures settle, and so is every `def` inside it")
        .note("huge capture sets and huge function types are slow too")
        .help("split the block, or move nested recursive `def`s next to each other")
}

pub fn type_too_large(span: Span) -> Diagnostic {
    let message: String =
        format!("this type has more than {TYPE_SIZE} parts, or is more than {TYPE_DEPTH} levels deep");
    Diagnostic::new(Code::Limit, span, message)
}

pub fn comparison_too_long(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Limit, span, "comparing this value's type with the expected one does not end")
}

pub fn match_too_hard(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Limit, span, "it takes too long to tell whether these patterns cover every value")
        .help("match on one part first, and on the rest inside its arms")
}
