//! What the generator needs to know about a program's variables, whatever its type arguments are.

mod accessors;
mod definitions;
mod effects;
mod layouts;
mod terms;
mod usage;
mod writers;

pub use definitions::{Definitions, Meaning};
pub use effects::{is_constant, is_scalar};
pub use layouts::Layouts;
pub use terms::{labels_left, operands};
pub use usage::{Usages, chunks};
