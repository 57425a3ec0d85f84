//! What Rust sees of a block: its exports, its `extern`s, or the expression that it is.
//!
//! All of a block's code stands in a private module that imports nothing of the host, so no name there can
//! change its meaning. Beside the module stand only the exports' signatures and the user's own Rust. Those
//! spell everything from the block's [`Namespace`], and tie the host's types to the module by `impl`s.

mod attributes;
mod enums;
mod exports;
mod externs;
mod types;

use crate::namespace::{Namespace, identifier, silence_lints};
use crate::reports;
use capy_core::boundary::{self, Passing, RustSignature, RustType, Side};
use capy_core::calculus::{ClassId, Function, Input, Program};
use capy_core::diagnostic::Diagnostic;
use capy_core::span::RustCode;
use capy_core::syntax::SourceMap;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

#[derive(Clone, Copy)]
pub struct Interface<'a> {
    pub program: &'a Program,
    pub source: &'a SourceMap,
    pub namespace: &'a Namespace,
    /// The path of the runtime crate.
    pub runtime: &'a TokenStream,
    pub warnings: &'a [Diagnostic],
    /// Whether the block may not mean what was parsed, so that the type of its value is unknown.
    pub is_misread: bool,
    pub site: Site,
}

/// Where tokens stand, which decides how they name a class.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Site {
    /// The signature of an export, which users read.
    Export,
    /// The signature of an `extern def`, whose type parameters may have any names.
    Extern,
    Module,
}

/// The items inside the module, and those beside it.
#[derive(Default)]
struct Expansion {
    module: TokenStream,
    host: TokenStream,
}

/// A Rust function through which Rust calls Capybara.
pub struct Entry<'a> {
    pub function: &'a Function,
    pub signature: RustSignature,
    /// One for each of the function's type parameters.
    pub generics: Vec<Ident>,
    pub params: Vec<Ident>,
}

/// What stands behind the interface.
pub trait Bodies {
    fn entry(&mut self, entry: &Entry<'_>) -> TokenStream;

    /// What an exported struct holds.
    fn class(&mut self, class: ClassId, generics: &[Ident]) -> TokenStream;

    /// The items that the bodies need.
    fn finish(&mut self) -> TokenStream;
}

impl<'a> Interface<'a> {
    pub fn expansion(self, bodies: &mut dyn Bodies) -> TokenStream {
        let mut out = Expansion::default();
        out.host.extend(
            self.warnings.iter().map(|warning| reports::warning(self.source.first(warning.span), warning)),
        );
        self.externs(&mut out);
        let call = match &self.program.exports {
            Some(exports) => {
                self.exports(exports, bodies, &mut out);
                None
            }
            None => Some(self.expression(bodies, &mut out)),
        };
        let (runtime, rt, lints) = (self.runtime, self.rt(), silence_lints());
        let (name, holder) = (self.namespace.module(), self.namespace.holder());
        let deprecations = self.has_deprecated_enum().then(|| quote!(#[allow(deprecated)]));
        let (Expansion { module, host }, items) = (out, bodies.finish());
        let items = quote! {
            #[allow(unused_imports)]
            use #runtime::__private as #rt;
            #lints
            #[allow(unexpected_cfgs)]
            #deprecations
            mod #name {
                use #runtime::__private::{self as #rt, prelude::*};
                pub(super) struct #holder;
                #module
                #items
            }
            #host
        };
        let Some(call) = call else { return items };
        quote! {{
            #items
            #[allow(unused_imports)]
            use #runtime::__private::Lend as _;
            #call
        }}
    }

    pub fn at(self, site: Site) -> Interface<'a> {
        Interface { site, ..self }
    }

    pub fn rt(self) -> Ident {
        self.namespace.runtime(Span::call_site())
    }

    /// The type that a rejected block defines as its errors.
    pub fn invalid_type(self) -> TokenStream {
        self.in_module(&self.namespace.item("Invalid", 0))
    }

    fn in_module(self, item: &Ident) -> TokenStream {
        let module = self.namespace.module();
        if self.site == Site::Module { quote!(#item) } else { quote!(#module::#item) }
    }

    fn hidden_names(self, kind: &str, count: usize) -> Vec<Ident> {
        (0..count).map(|index| self.namespace.item(kind, index)).collect()
    }

    /// What the user calls the function's type parameters.
    fn type_names(self, function: &Function) -> Vec<Ident> {
        let place = self.source.first(function.span);
        function.signature.types.iter().map(|param| identifier(&param.name, place)).collect()
    }

    fn entry(self, function: &'a Function, side: Side) -> Entry<'a> {
        Entry {
            function,
            signature: boundary::rust_signature(self.program, &function.signature, side),
            generics: self.hidden_names("T", function.signature.types.len()),
            params: self.hidden_names("argument", function.signature.params.len()),
        }
    }

    /// The block is a call of one function on its inputs, so the borrow checker sees them side by side.
    /// Each goes in a tuple of its own, or the compiler would report all mismatches as one, on the first line.
    fn expression(self, bodies: &mut dyn Bodies, out: &mut Expansion) -> TokenStream {
        let (inner, name) = (self.at(Site::Module), self.namespace.item("main", 0));
        let mut entry = inner.entry(&self.program.main, Side::Capybara);
        if self.is_misread {
            entry.signature.result = RustType::Invalid;
        }
        let args = self.program.inputs.iter().zip(&entry.signature.params).map(|(input, ty)| {
            let place = Span::call_site().located_at(self.source.first(input.name.span));
            let arg = self.input(input, ty);
            quote_spanned!(place=> (#arg,))
        });
        let (params, types) = (&entry.params, inner.param_types(&entry));
        let (result, body) = (inner.rust_type(&entry.signature.result, &[], false), bodies.entry(&entry));
        out.module.extend(quote!(pub(super) fn #name(#((#params,): (#types,)),*) -> #result { #body }));
        let main = self.in_module(&name);
        quote!(#main(#(#args),*))
    }

    fn input(self, input: &Input, ty: &RustType) -> TokenStream {
        if let Some(code) = input.rust {
            return self.user_expression(code);
        }
        let place = self.source.first(input.name.span);
        let variable = if &*input.name.text == "self" {
            Ident::new("self", place)
        } else {
            identifier(&input.name.text, place)
        };
        let (RustType::String(passing)
        | RustType::List(passing, _)
        | RustType::Container(passing, ..)
        | RustType::Class(passing, ..)) = ty
        else {
            return variable.into_token_stream();
        };
        let place = Span::call_site().located_at(place);
        match passing {
            Passing::Shared => quote_spanned!(place=> #variable.__capy_lend()),
            Passing::Exclusive => quote_spanned!(place=> #variable.__capy_lend_mut()),
            Passing::Owned => variable.into_token_stream(),
        }
    }

    /// Keeps the braces only around statements, since they would end temporaries and move references.
    fn user_expression(self, code: RustCode) -> TokenStream {
        let tokens = self.source.rust(code);
        let is_semicolon = |tree| matches!(tree, TokenTree::Punct(punct) if punct.as_char() == ';');
        let is_block = tokens.is_empty() || tokens.clone().into_iter().any(is_semicolon);
        if is_block || syn::parse2::<syn::Expr>(tokens.clone()).is_err() {
            let place = tokens.clone().into_iter().next().map_or_else(Span::call_site, |tree| tree.span());
            quote_spanned!(Span::call_site().located_at(place)=> { #tokens })
        } else {
            tokens.clone()
        }
    }
}
