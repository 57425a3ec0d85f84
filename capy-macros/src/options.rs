//! `#![capy(..)]`

use capy_core::diagnostic::{Code, Diagnostic};
use capy_core::span::{RustCode, Span};
use capy_core::syntax::SourceMap;
use darling::FromMeta;
use proc_macro_error3::SpanRange;
use proc_macro2::TokenStream;

#[derive(Clone, Copy, Debug, Default, FromMeta)]
#[darling(default)]
pub struct Options {
    pub monitor: bool,
    pub sequential: bool,
}

impl Options {
    /// The options that are right, and an error at its own tokens for each that is not.
    pub fn parse(attributes: &[RustCode], source: &SourceMap) -> (Options, Vec<(SpanRange, Diagnostic)>) {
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

fn report(fault: &darling::Error, attribute: &TokenStream) -> (SpanRange, Diagnostic) {
    let place =
        fault.explicit_span().map_or_else(|| SpanRange::from_tokens(attribute), SpanRange::single_span);
    let message = fault.to_string().replace("Unknown field:", "there is no option");
    let help = "the options are `#![capy(monitor)]` and `#![capy(sequential)]`";
    (place, Diagnostic::new(Code::Syntax, Span::default(), message).help(help))
}
