//! The expansion of a block with errors: the errors, and enough stand-ins that nothing else fails.

use crate::interface::{Bodies, Entry, Interface};
use capy_core::calculus::{Body, ClassId, Program, Statement, Term};
use capy_core::diagnostic::{Code, Diagnostic};
use proc_macro_error3::{DiagnosticExt, Level, SpanRange};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};

struct StandIns;

impl Bodies for StandIns {
    fn entry(&mut self, _: &Entry<'_>) -> TokenStream {
        quote!(::core::unreachable!())
    }

    fn class(&mut self, _: ClassId, _: &[Ident]) -> TokenStream {
        quote!(())
    }

    fn finish(&mut self) -> TokenStream {
        TokenStream::new()
    }
}

fn compile_error(place: SpanRange, error: &Diagnostic) -> TokenStream {
    let report = proc_macro_error3::Diagnostic::spanned_range(place, Level::Error, error.headline());
    let report = error.notes.iter().cloned().fold(report, proc_macro_error3::Diagnostic::note);
    error.help.iter().cloned().fold(report, proc_macro_error3::Diagnostic::help).into_token_stream()
}

/// Whether a block that has no exports may stand among items all the same, because its `pub` is missing or
/// part of a statement that could not be read.
fn may_be_items(program: &Program, tokens: TokenStream) -> bool {
    let Body::Block(block) = &program.main.body else { return false };
    let runs = |statement: &Statement| matches!(statement, Statement::Let(binding) if !matches!(binding.term, Term::Literal(_) | Term::Error));
    let is_pub = |tree| matches!(tree, TokenTree::Ident(word) if word == "pub");
    (program.inputs.is_empty() && !block.statements.iter().any(runs)) || tokens.into_iter().any(is_pub)
}

/// The last error stands in a type. The compiler says nothing more about code that touches such a type,
/// so it serves for whatever part of a signature is unknown.
///
/// Without token positions an indented block cannot be read, so its errors may be false. An editor then
/// gets the stand-ins alone, while the compiler, which never sets `rust_analyzer`, still fails.
pub fn expansion(
    interface: Interface<'_>,
    tokens: TokenStream,
    bad_options: Vec<(SpanRange, Diagnostic)>,
    errors: &[Diagnostic],
) -> TokenStream {
    let source = interface.source;
    let place =
        |error: &Diagnostic| SpanRange { first: source.first(error.span), last: source.last(error.span) };
    let mut reports: Vec<TokenStream> =
        bad_options.iter().map(|(at, error)| compile_error(*at, error)).collect();
    reports.extend(errors.iter().map(|error| compile_error(place(error), error)));
    if source.has_positions()
        && interface.program.exports.is_none()
        && may_be_items(interface.program, tokens)
    {
        // One macro call is right both as an expression and as items, and this one expands its arguments.
        return quote!(::core::concat! { #(#reports),* });
    }
    let last = reports.pop();
    let module = interface.error_module();
    let only_compiler = (!source.has_positions()).then(|| quote!(#[cfg(not(rust_analyzer))]));
    let for_editor = only_compiler.is_some().then(|| {
        quote!(
            #[cfg(rust_analyzer)]
            pub type Invalid = _;
        )
    });
    let preamble = quote! {
        #[allow(unexpected_cfgs, dead_code)]
        mod #module {
            #(#only_compiler #reports)*
            #only_compiler pub type Invalid = [(); #last];
            #for_editor
        }
    };
    let is_misread = !source.has_positions() || errors.iter().any(|error| error.code == Code::Syntax);
    Interface { is_misread, ..interface }.expansion(&preamble, &mut StandIns)
}
