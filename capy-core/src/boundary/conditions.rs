//! A `cfg` on one case of a `pub enum`. The block is compiled as a whole, so it could still make that case.

use crate::calculus::{Export, Program};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::RustCode;
use proc_macro2::{TokenStream, TokenTree};

/// Whether an attribute, inside its brackets, is a `cfg` or may become one.
fn is_condition(meta: &[TokenTree]) -> bool {
    match meta {
        [TokenTree::Group(group)] => is_condition(&Vec::from_iter(group.stream())),
        [TokenTree::Ident(name), TokenTree::Group(arguments)] if name == "cfg_attr" => {
            let is_comma =
                |tree: &TokenTree| matches!(tree, TokenTree::Punct(punct) if punct.as_char() == ',');
            Vec::from_iter(arguments.stream()).split(is_comma).skip(1).any(is_condition)
        }
        [TokenTree::Ident(name), ..] => name == "cfg",
        _ => false,
    }
}

pub fn conditional_cases(program: &Program, rust: impl Fn(RustCode) -> TokenStream) -> Vec<Diagnostic> {
    let cases = program.exports.iter().flatten().flat_map(|export| match export {
        Export::Class { class, .. } => program.classes[class.0].cases.as_slice(),
        Export::Function(_) => &[],
    });
    cases
        .filter(|case| case.attributes.into_iter().flat_map(&rust).any(|tree| is_condition(&[tree])))
        .map(|case| {
            let message: String = format!(
                "`cfg` cannot remove the case `{}`: the block could still give it to Rust",
                case.name.text
            );
            Diagnostic::new(Code::Boundary, case.name.span, message)
                .help("put the `cfg` on the whole enum, or on the block")
        })
        .collect()
}
