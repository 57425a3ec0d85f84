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
mod options;
mod rejected;
#[cfg(test)]
mod tests;

use capy_core::diagnostic::Diagnostic;
use capy_core::{Analysis, Outcome, limits};
use interface::{Interface, Site};
use namespace::Namespace;
use options::Options;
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
    compile(runtime, &capy_core::analyze(block.clone()), |interface, bad_options, errors| {
        rejected::expansion(interface, block, bad_options, errors)
    })
}

/// The code for a block, or what `reject` makes of its bad options and its other errors.
fn compile(
    runtime: &TokenStream,
    analysis: &Analysis,
    reject: impl FnOnce(Interface<'_>, Vec<(options::Place, Diagnostic)>, &[Diagnostic]) -> TokenStream,
) -> TokenStream {
    let (program, source) = (analysis.program(), &analysis.source);
    let namespace = Namespace::new(program, source);
    let interface =
        Interface { program, source, namespace: &namespace, runtime, is_misread: false, site: Site::Export };
    let (options, bad_options) = Options::parse(&analysis.options, source);
    match &analysis.outcome {
        Outcome::Accepted(checked) if bad_options.is_empty() => {
            generate::generate(checked, interface, options)
                .unwrap_or_else(|error| reject(interface, bad_options, &[error]))
        }
        _ => reject(interface, bad_options, analysis.errors()),
    }
}
