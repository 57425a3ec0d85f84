//! The procedural macros behind `capy-runtime`, which is the crate to depend on.
//!
//! `interface` writes what Rust sees of a block. Behind it stands either what `generate` makes of the
//! checked program, using the facts from `analysis`, or the stand-ins of `rejected`.

#![forbid(unsafe_code)]

mod analysis;
mod generate;
mod interface;
mod namespace;
mod options;
mod rejected;
#[cfg(test)]
mod tests;

use capy_core::diagnostic::Diagnostic;
use capy_core::{Analysis, Outcome, limits};
use interface::Interface;
use namespace::Namespace;
use options::Options;
use proc_macro2::TokenStream;

/// Takes the path of the runtime crate, and then the block. `capy_runtime::capy!` supplies the first.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut input = input.into_iter();
    let runtime: proc_macro::TokenStream = input.next().into_iter().collect();
    let block: proc_macro::TokenStream = input.collect();
    limits::with_deep_stack(|| expand_block(&runtime.into(), block.into())).into()
}

fn expand_block(runtime: &TokenStream, block: TokenStream) -> TokenStream {
    let Analysis { source, options, outcome, .. } = &capy_core::analyze(block.clone());
    let (program, mut errors): (_, Vec<Diagnostic>) = match outcome {
        Outcome::Accepted(checked) => (checked.program(), Vec::new()),
        Outcome::Rejected { errors, program } => (program, errors.clone()),
    };
    let namespace = Namespace::new(program);
    let interface = Interface { program, source, namespace: &namespace, runtime, is_misread: false };
    let (options, bad_options) = Options::parse(options, source);
    if let (Outcome::Accepted(checked), true) = (outcome, bad_options.is_empty()) {
        match generate::generate(checked, interface, options) {
            Ok(expansion) => return expansion,
            Err(error) => errors.push(error),
        }
    }
    rejected::expansion(interface, block, bad_options, &errors)
}
