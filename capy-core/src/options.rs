//! `#![capy(..)]`

use crate::diagnostic::{Code, Diagnostic};
use crate::span::{RustCode, Span};
use crate::syntax::SourceMap;
use darling::FromMeta;
use proc_macro2::TokenStream;

/// The compiler's spans of a first and a last token.
pub type Place = (proc_macro2::Span, proc_macro2::Span);

#[derive(Clone, Copy, Debug, Default, FromMeta)]
#[darling(default)]
pub struct Options {
    pub monitor: bool,
    pub sequential: bool,
}

impl Options {
    /// The options that are right, and an error at its own tokens for each that is not.
    pub fn parse(attributes: &[RustCode], source: &SourceMap) -> (Options, Vec<(Place, Diagnostic)>) {
        let (mut options, mut errors) = (Options::default(), Vec::new());
        for tokens in attributes.iter().map(|code| source.rust(*code)) {
            match Options::parse_one(tokens) {
                Ok(more) => {
                    options.monitor |= more.monitor;
                    options.sequential |= more.sequential;
                }
                Err(faults) => {
                    errors.extend(faults.flatten().into_iter().map(|fault| report(&fault, tokens)))
                }
            }
        }
        (options, errors)
    }

    fn parse_one(tokens: &TokenStream) -> darling::Result<Options> {
        match syn::parse2(tokens.clone()) {
            Ok(syn::Meta::List(list)) if list.path.is_ident("capy") => Options::from_meta(&list.into()),
            _ => Err(darling::Error::custom("this is not an option of a block")),
        }
    }
}

fn report(fault: &darling::Error, attribute: &TokenStream) -> (Place, Diagnostic) {
    let spans: Vec<proc_macro2::Span> = match fault.explicit_span() {
        Some(span) => vec![span],
        None => attribute.clone().into_iter().map(|tree| tree.span()).collect(),
    };
    let place: Place = [spans.first(), spans.last()]
        .map(|span| span.copied().unwrap_or_else(proc_macro2::Span::call_site))
        .into();
    let message = fault.to_string().replace("Unknown field:", "there is no option");
    let help = "the options are `#![capy(monitor)]` and `#![capy(sequential)]`";
    let span = Span { line: place.0.start().line as u32, ..Span::default() };
    (place, Diagnostic::new(Code::Syntax, span, message).help(help))
}
