//! Types and core terms as text.

mod names;
mod terms;
mod types;

pub(crate) use names::is_placeholder;
pub use terms::core;
pub use types::Notation;
