//! References to a block's source, which every stage's tree carries.

use std::rc::Rc;

/// A run of tokens, by their positions in the block's token table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    #[doc(hidden)]
    pub first: u32,
    #[doc(hidden)]
    pub last: u32,
    /// The first token's line in the user's file.
    pub line: u32,
}

impl Span {
    /// The library's tokens are numbered from here on, past those of any block.
    #[doc(hidden)]
    pub const LIBRARY: u32 = 1 << 30;

    /// Whether it lies in the library, of which no message speaks.
    #[doc(hidden)]
    pub fn is_library(self) -> bool {
        self.first >= Span::LIBRARY
    }

    /// From the start of `self` to the end of `end`.
    #[must_use]
    #[doc(hidden)]
    pub fn to(self, end: Span) -> Span {
        Span { last: end.last.max(self.last), ..self }
    }
}

/// Rust tokens that the user wrote inside a block, by their position in its table of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[doc(hidden)]
pub struct RustCode(pub u32);

/// A name where the user wrote it.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Name {
    pub text: Rc<str>,
    pub span: Span,
}

/// What stands before an item for Rust's sake.
#[derive(Clone, Copy, Debug, Default)]
#[doc(hidden)]
pub struct Exposure {
    /// Doc comments and other outer attributes, whole.
    pub attributes: Option<RustCode>,
    /// `pub`, `pub(crate)` and the like.
    pub visibility: Option<RustCode>,
}
