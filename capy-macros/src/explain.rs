//! The expansion of `explain!`: a report whose every part is a literal.

use capy_core::diagnostic::Diagnostic;
use capy_core::explain::{self, Explanation};
use proc_macro2::TokenStream;
use quote::quote;

pub fn expand_block(runtime: &TokenStream, block: TokenStream) -> TokenStream {
    let analysis = capy_core::analyze(block);
    let mut errors: Vec<Diagnostic> = Vec::new();
    // The code is thrown away, but making it can fail too, and the verdict must be that of `capy!`.
    crate::compile(runtime, &analysis, |_, bad_options, others| {
        errors.extend(bad_options.into_iter().map(|(_, error)| error).chain(others.iter().cloned()));
        TokenStream::new()
    });
    let Explanation { codes, text, core, svg } = explain::block(&analysis, &errors);
    let codes = codes.iter().map(ToString::to_string);
    quote!(#runtime::__private::report(&[#(#codes),*], #text, #core, #svg))
}
