//! The surface checker. It infers, explains faults in the user's names, and records what it chose as a term.
//!
//! Nothing here is trusted: the kernel checks the result again.
//! Imports point one way: `walk`, `wording`, `capabilities`, `types`, `state`, `findings`.

mod capabilities;
mod findings;
mod state;
mod types;
mod walk;
mod wording;

pub use findings::{Binding, BindingKind, Conflict, Findings};
pub use walk::{Elaboration, elaborate};
