//! The limits past which a block gets a `[limit]` error, and the stack that they are sized for.

mod stack;

pub use stack::with_deep_stack;

/// Brackets, closures, branches and operators inside one another.
pub const NESTING: usize = 256;

/// Tokens in one block.
pub const TOKENS: usize = 1_000_000;

/// Nodes in one type, with its aliases written out.
pub const TYPE_SIZE: usize = 2_000;

/// Types inside one another. rustc gives up on the generated types not far beyond.
pub const TYPE_DEPTH: usize = 40;

/// Steps in one comparison of two types.
pub const SUBTYPING_STEPS: usize = 20_000;

/// Types inside one another in a type that is compiled, once its type arguments are filled in.
pub const COMPILED_TYPE_DEPTH: usize = 64;

/// Statements compiled for one block, over all type arguments, beyond [`COMPILED_COPIES`] of each.
pub const COMPILED_STATEMENTS: usize = 10_000;

/// See [`COMPILED_STATEMENTS`].
pub const COMPILED_COPIES: usize = 8;

/// Steps in one run of the reference machine.
pub const MACHINE_FUEL: usize = 100_000;

/// Function types that are converted inside one another.
pub const CONVERSION_DEPTH: usize = 64;

/// The steps that checking one expression counts for.
pub const EXPRESSION_STEPS: usize = 4;

/// The steps that checking a `def`, method or constructor counts for, besides its body.
pub const FUNCTION_STEPS: usize = 12;

/// The steps that capture sets and types may take in one stretch, however long the block is.
pub const BURST_STEPS: usize = 200_000;

/// What each expression gives back to [`BURST_STEPS`].
pub const BURST_STEPS_PER_EXPRESSION: usize = 16;

/// The steps that checking a block of `tokens` tokens may take, rounds of recursive `def`s included.
pub fn checking_steps(tokens: usize) -> usize {
    150_000 + 8 * tokens
}

/// Rows of patterns looked at to tell whether one `match` covers every value.
pub const MATCH_STEPS: usize = 2_000_000;
