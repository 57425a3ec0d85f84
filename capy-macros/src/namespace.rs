//! The names of generated items. Those of two blocks in one module differ, and none is a name in its block.

use capy_core::calculus::{Export, Program};
use capy_core::span::Name;
use capy_core::syntax::SourceMap;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

pub struct Namespace {
    prefix: String,
}

impl Namespace {
    pub fn new(program: &Program, source: &SourceMap) -> Namespace {
        let first: Option<&Name> = program.exports.iter().flatten().next().map(|export| match export {
            Export::Function(function) => &function.name,
            Export::Class { class, .. } => &program.classes[class.0].name,
        });
        let suffix = first.map(|name| format!("_{}_{}", name.text, name.span.line));
        let mut prefix = format!("__capy{}", suffix.unwrap_or_default());
        for word in (0..).map_while(|position| source.word(position)) {
            // Once the prefix parts from a word, so does every longer one.
            if let Some(rest) = word.strip_prefix("r#").unwrap_or(word).strip_prefix(&prefix) {
                prefix.push(if rest.starts_with('x') { 'y' } else { 'x' });
            }
        }
        Namespace { prefix }
    }

    /// The alias of the runtime. A call whose path starts with a user's span panics with that line.
    pub fn runtime(&self, span: Span) -> Ident {
        Ident::new(&self.prefix, span)
    }

    /// The private module that holds all of a block's code.
    pub fn module(&self) -> Ident {
        self.item("module", 0)
    }

    /// The type whose associated functions are the generated ones.
    pub fn holder(&self) -> Ident {
        self.item("Block", 0)
    }

    pub fn item(&self, kind: &str, number: usize) -> Ident {
        Ident::new(&format!("{}_{kind}{number}", self.prefix), Span::call_site())
    }
}

/// A user's name as Rust spells it.
pub fn identifier(name: &str, span: Span) -> Ident {
    let name: &str = &capy_core::boundary::rust_name(name);
    // `gen` is a keyword only in the latest edition, and syn takes it for a name.
    let is_keyword = name == "gen" || syn::parse_str::<Ident>(name).is_err();
    if is_keyword { Ident::new_raw(name, span) } else { Ident::new(name, span) }
}

/// `names`, with underscores after each that is `taken` or that a later one hides.
pub fn distinct(mut names: Vec<Ident>, taken: &[Ident]) -> Vec<Ident> {
    for index in 0..names.len() {
        let mut name = names[index].clone();
        while taken.contains(&name) || names[..index].contains(&name) || names[index + 1..].contains(&name) {
            name = quote::format_ident!("{name}_", span = name.span());
        }
        names[index] = name;
    }
    names
}

/// Silences the lints that see through a macro, or that its tokens draw by carrying users' spans.
pub fn silence_lints() -> TokenStream {
    quote! {
        #[allow(
            unused, nonstandard_style, arithmetic_overflow, unconditional_panic, unconditional_recursion,
            irrefutable_let_patterns, unused_results, unused_comparisons, invalid_nan_comparisons, trivial_casts, trivial_numeric_casts,
            clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction
        )]
    }
}
