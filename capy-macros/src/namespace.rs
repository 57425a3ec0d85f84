//! The names of generated items. Those of two blocks in one module differ, and no user would pick them.

use capy_core::calculus::{Export, Program};
use capy_core::span::Name;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

pub struct Namespace {
    prefix: String,
}

impl Namespace {
    pub fn new(program: &Program) -> Namespace {
        let first: Option<&Name> = program.exports.iter().flatten().next().map(|export| match export {
            Export::Function(function) => &function.name,
            Export::Class { class, .. } => &program.classes[class.0].name,
        });
        let suffix = first.map(|name| format!("_{}_{}", name.text, name.span.line));
        Namespace { prefix: format!("__capy{}", suffix.unwrap_or_default()) }
    }

    /// The alias of the runtime. A call whose path starts with a user's span panics with that line.
    pub fn runtime(&self, span: Span) -> Ident {
        Ident::new(&self.prefix, span)
    }

    pub fn item(&self, kind: &str, number: usize) -> Ident {
        Ident::new(&format!("{}_{kind}{number}", self.prefix), Span::call_site())
    }
}

/// A user's name as Rust spells it.
pub fn identifier(name: &str, span: Span) -> Ident {
    match name {
        "self" | "Self" | "super" | "crate" | "_" => Ident::new(&format!("{name}_"), span),
        // `gen` is a keyword only in the latest edition, and syn takes it for a name.
        _ if name == "gen" || syn::parse_str::<Ident>(name).is_err() => Ident::new_raw(name, span),
        _ => Ident::new(name, span),
    }
}

/// Silences the lints that see through a macro, or that its tokens draw by carrying users' spans.
pub fn silence_lints() -> TokenStream {
    quote! {
        #[allow(
            unused, nonstandard_style, arithmetic_overflow, unconditional_panic, unconditional_recursion,
            unused_results, unused_comparisons, invalid_nan_comparisons, trivial_casts, trivial_numeric_casts,
            clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction
        )]
    }
}
