//! What the generator needs to know about a program's variables, whatever its type arguments are.

mod definitions;
mod effects;
mod terms;
mod usage;

pub use definitions::{Definitions, Meaning};
pub use effects::{is_constant, is_scalar};
pub use terms::{blocks, has_blocks, operands};
pub use usage::{Usages, chunks};
