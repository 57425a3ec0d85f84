//! Errors and warnings, as tokens that make the compiler report them at the user's code.

use capy_core::diagnostic::Diagnostic;
use proc_macro_error3::{DiagnosticExt, Level, SpanRange};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

/// Every token has the user's span, or the compiler would point at the whole block too.
pub fn error((first, last): (Span, Span), message: String) -> TokenStream {
    // The notes are part of the message: attached as notes, they would stand between empty lines.
    let report =
        proc_macro_error3::Diagnostic::spanned_range(SpanRange { first, last }, Level::Error, message);
    // The report is a bare `compile_error!`, which a host's macro of that name would swallow.
    quote_spanned!(first=> ::core::#report)
}

/// An item. On stable Rust a macro can warn only by using something deprecated.
pub fn warning(place: Span, warning: &Diagnostic) -> TokenStream {
    let note =
        warning.help.iter().fold(warning.message.clone(), |message, help| format!("{message}: {help}"));
    let name = Ident::new("capy_warning", place);
    quote! {
        const _: () = {
            #[deprecated(note = #note)]
            const fn #name() {}
            #name()
        };
    }
}
