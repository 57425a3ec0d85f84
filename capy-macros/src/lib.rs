//! The procedural macros behind `capy-runtime`, which is the crate to depend on.
//!
//! `interface` writes what Rust sees of a block. Behind it stands either what `generate` makes of the
//! checked program, using the facts from `analysis`, or the stand-ins of `rejected`.

#![forbid(unsafe_code)]

mod analysis;
mod explain;
mod generate;
mod interface;
mod namespace;
mod rejected;
mod reports;
#[cfg(test)]
mod tests;

use capy_core::{Outcome, limits};
use interface::{Interface, Site};
use namespace::Namespace;
use proc_macro2::TokenStream;

/// Takes the path of the runtime crate, and then the block in braces. `capy_runtime::capy!` supplies the first.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    with_block(input, expand_block)
}

/// The same for `capy_runtime::explain!`.
#[doc(hidden)]
#[proc_macro]
pub fn explain(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    with_block(input, explain::expand_block)
}

fn with_block(
    input: proc_macro::TokenStream,
    expand: fn(&TokenStream, TokenStream) -> TokenStream,
) -> proc_macro::TokenStream {
    let mut input = input.into_iter();
    let runtime: proc_macro::TokenStream = input.next().into_iter().collect();
    let Some(proc_macro::TokenTree::Group(block)) = input.next() else {
        return quote::quote!(::core::compile_error!("use this macro through `capy_runtime`")).into();
    };
    limits::with_deep_stack(|| expand(&runtime.into(), block.stream().into())).into()
}

fn expand_block(runtime: &TokenStream, block: TokenStream) -> TokenStream {
    let analysis = capy_core::analyze(block.clone());
    let (program, source) = (analysis.program(), &analysis.source);
    let namespace = &Namespace::new(program, source);
    let warnings = &analysis.findings.warnings;
    let interface =
        Interface { program, source, namespace, runtime, warnings, is_misread: false, site: Site::Export };
    match &analysis.outcome {
        Outcome::Accepted(checked) => {
            generate::generate(checked, &analysis.instances, interface, analysis.options)
        }
        Outcome::Rejected { .. } => rejected::expansion(interface, block, &analysis),
    }
}
