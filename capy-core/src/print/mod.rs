//! Types and core terms as text.

mod terms;
mod types;

pub use terms::core;
pub use types::Notation;
