//! Runs blocks through the real macro. One binary, so that the compiler starts once.

mod boundary;
mod calls;
mod enums;
mod everyday;
mod exported_enums;
mod exported_holders;
mod holders;
mod memory;
mod monitor;
mod nodes;
mod panics;
mod prelude;
mod representations;
mod shortcuts;
mod support;
mod talking;
mod threads;
mod tracked;
