//! Errors as data.

use crate::span::Span;
use std::fmt;

/// The kind of a fault. `docs/errors.md` has an entry for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Code {
    Syntax,
    Name,
    Type,
    Match,
    Capture,
    ReadOnly,
    Separation,
    Consumed,
    NotOwned,
    Boundary,
    Limit,
    Internal,
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Code::Syntax => "syntax",
            Code::Name => "name",
            Code::Type => "type",
            Code::Match => "match",
            Code::Capture => "capture",
            Code::ReadOnly => "read-only",
            Code::Separation => "separation",
            Code::Consumed => "consumed",
            Code::NotOwned => "not-owned",
            Code::Boundary => "boundary",
            Code::Limit => "limit",
            Code::Internal => "internal",
        })
    }
}

/// One fault: what conflicts, how it got there, and what to do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub span: Span,
    pub message: String,
    pub notes: Vec<String>,
    pub help: Option<String>,
}

impl Diagnostic {
    #[doc(hidden)]
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { code, span, message: message.into(), notes: Vec::new(), help: None }
    }

    #[must_use]
    #[doc(hidden)]
    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    #[must_use]
    #[doc(hidden)]
    pub fn help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help = Some(help.into());
        self
    }

    /// The first line, which starts with the code in brackets.
    pub fn headline(&self) -> String {
        format!("[{}] {}", self.code, self.message)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.headline())?;
        self.notes.iter().try_for_each(|note| write!(f, "\n  = note: {note}"))?;
        self.help.iter().try_for_each(|help| write!(f, "\n  = help: {help}"))
    }
}
