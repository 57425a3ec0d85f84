//! Places in a block's source.

/// A run of tokens, by their positions in the block's token table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub first: u32,
    pub last: u32,
    /// The first token's line in the user's file.
    pub line: u32,
}

impl Span {
    /// From the start of `self` to the end of `end`.
    #[must_use]
    pub fn to(self, end: Span) -> Span {
        Span { last: end.last.max(self.last), ..self }
    }
}

/// Rust tokens that the user wrote inside a block, by their position in its table of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RustCode(pub u32);
