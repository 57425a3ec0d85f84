//! What Rust sees of a block: its exports, its `extern`s, or the expression that it is.

mod exports;
mod externs;
mod types;

use crate::namespace::{Namespace, identifier, silence_lints};
use capy_core::boundary::{self, Passing, RustSignature, RustType, Side};
use capy_core::calculus::{ClassId, Function, Input, Program};
use capy_core::span::RustCode;
use capy_core::syntax::SourceMap;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};

#[derive(Clone, Copy)]
pub struct Interface<'a> {
    pub program: &'a Program,
    pub source: &'a SourceMap,
    pub namespace: &'a Namespace,
    /// The path of the runtime crate.
    pub runtime: &'a TokenStream,
    /// Whether the block may not mean what was parsed, so that the type of its value is unknown.
    pub is_misread: bool,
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
    pub fn expansion(self, preamble: &TokenStream, bodies: &mut dyn Bodies) -> TokenStream {
        let (runtime, rt, externs) = (self.runtime, self.rt(), self.externs());
        let common = quote! {
            #preamble
            #[allow(unused_imports)]
            use #runtime::__private as #rt;
            #externs
        };
        match &self.program.exports {
            Some(exports) => {
                let (exports, items) = (self.exports(exports, bodies), bodies.finish());
                quote!(#common #exports #items)
            }
            None => self.expression(&common, bodies),
        }
    }

    pub fn rt(self) -> Ident {
        self.namespace.runtime(Span::call_site())
    }

    /// Where a rejected block defines the type `Invalid`.
    pub fn error_module(self) -> Ident {
        self.namespace.item("errors", 0)
    }

    fn entry(self, function: &'a Function, side: Side, params: Vec<Ident>) -> Entry<'a> {
        let place = self.source.first(function.span);
        let generics = function.signature.types.iter().map(|param| identifier(&param.name, place)).collect();
        let signature = boundary::rust_signature(self.program, &function.signature, side);
        Entry { function, signature, generics, params }
    }

    /// The block is a call of one function on its inputs, so the borrow checker sees them side by side.
    /// Each goes in a tuple of its own, or the compiler would report all mismatches as one, on the first line.
    fn expression(self, common: &TokenStream, bodies: &mut dyn Bodies) -> TokenStream {
        let inputs = &self.program.inputs;
        let params = (0..inputs.len()).map(|index| format_ident!("__input{index}")).collect();
        let entry = self.entry(&self.program.main, Side::Capybara, params);
        let (name, rt, lints) = (self.namespace.item("main", 0), self.rt(), silence_lints());
        let (params, RustSignature { params: types, result }) = (&entry.params, &entry.signature);
        let args = inputs.iter().zip(types).map(|(input, ty)| {
            let place = Span::call_site().located_at(self.source.first(input.name.span));
            let arg = self.input(input, ty);
            quote_spanned!(place=> (#arg,))
        });
        let types = types.iter().map(|ty| self.rust_type(ty, &[], false));
        let result = self.rust_type(if self.is_misread { &RustType::Invalid } else { result }, &[], false);
        let (body, items) = (bodies.entry(&entry), bodies.finish());
        quote! {{
            #common
            #[allow(unused_imports)]
            use #rt::Lend as _;
            #items
            #lints
            fn #name(#((#params,): (#types,)),*) -> #result { #body }
            #name(#(#args),*)
        }}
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
