//! The expansion of `explain!`: a report whose every part is a literal.

use capy_core::explain::{self, Explanation};
use proc_macro2::TokenStream;
use quote::quote;

pub fn expand_block(runtime: &TokenStream, block: TokenStream) -> TokenStream {
    let analysis = capy_core::analyze(block);
    let Explanation { codes, text, core, svg } = explain::block(&analysis, analysis.errors());
    let codes = codes.iter().map(ToString::to_string);
    quote!(#runtime::__private::report(&[#(#codes),*], #text, #core, #svg))
}
