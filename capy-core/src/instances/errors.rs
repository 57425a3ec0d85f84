//! Why a block cannot be compiled at its type arguments, in words.

use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;

#[derive(Clone, Copy)]
pub enum Refusal {
    GrowingType,
    GrowingEnum,
    TooManyCopies,
    ExternAtObject,
    TypeFromRust,
}

impl Refusal {
    pub fn diagnostic(self, span: Span) -> Diagnostic {
        let copies = |message: &str| -> Diagnostic {
            Diagnostic::new(Code::Limit, span, message)
                .note("generic code is compiled once for each list of type arguments that it is used at")
                .help("let a recursive call keep its type arguments, or pass the value as `Any`")
        };
        match self {
            Refusal::GrowingType => copies("a type grows too large to compile here"),
            Refusal::GrowingEnum => Diagnostic::new(Code::Limit, span, "this enum holds itself at a larger type argument")
                .note("an enum is compiled once for each list of type arguments, and this one has no last")
                .help("let it hold itself at its own type parameters"),
            Refusal::TooManyCopies => copies("this code is needed at too many different type arguments"),
            Refusal::ExternAtObject => Diagnostic::new(Code::Boundary, span, "a type argument of an `extern def` must be plain data")
                .note("Rust could keep an object or a closure and give it back at another type that looks the same to it")
                .help("use scalars, strings, and tuples and lists of them, or declare the `extern def` at this type"),
            Refusal::TypeFromRust => Diagnostic::new(
                Code::Limit,
                span,
                "a polymorphic value or a trait's generic method is used here at a type that Rust chooses",
            )
            .note("this block exports a class, whose objects may hold code compiled before Rust chose that type")
            .help("call a generic `def` or a class's own method, or export the class from another block"),
        }
    }
}
