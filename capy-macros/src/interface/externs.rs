//! `extern def` and `extern type`: the only places where a user's Rust stands among the generated items.
//!
//! Each is a safe item of its own, so it sees no generated local and no `unsafe` block, and each carries
//! the spans of its declaration, so that a mismatch is reported there.

use super::{Entry, Expansion, Interface, Site};
use crate::namespace::{distinct, identifier};
use capy_core::boundary::{self, Side};
use capy_core::calculus::{Body, ClassId, ClassKind, Function, Var};
use capy_core::span::{Name, RustCode};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

impl<'a> Interface<'a> {
    pub(super) fn externs(self, out: &mut Expansion) {
        for (index, class) in self.program.classes.iter().enumerate() {
            if let ClassKind::Extern(code) = class.kind {
                self.extern_type(ClassId(index), code, out);
            }
        }
        for function in boundary::top_level_functions(self.program) {
            if let Body::Extern(code) = function.body {
                out.host.extend(self.at(Site::Extern).extern_def(function, code));
            }
        }
    }

    /// An associated function of the holder.
    pub fn extern_name(self, function: Var) -> Ident {
        self.namespace.item("extern", function.index())
    }

    fn extern_type(self, class: ClassId, code: RustCode, out: &mut Expansion) {
        let place = self.source.first(self.program.classes[class.0].name.span);
        let (mut alias, ty, rt) = (self.class_name(class), self.source.rust(code), self.rt());
        alias.set_span(Span::call_site().located_at(place));
        let [declared, link] =
            [Site::Module, Site::Extern].map(|site| self.at(site).link(class, &[] as &[Ident]));
        out.module.extend(quote!(pub(super) struct #declared;));
        out.host.extend(quote! {
            #[allow(dead_code, non_camel_case_types)]
            type #alias = #ty;
            const _: () = #rt::extern_type::<#alias>();
            impl #rt::Extern for #link { type Type = #alias; }
        });
    }

    fn extern_def(self, function: &'a Function, code: Option<RustCode>) -> TokenStream {
        let place = self.source.first(function.span);
        let target = self.program.names.get(function.var).map(|name| identifier(&name.text, place));
        let entry = self.entry(function, Side::Rust);
        // Where only the wrapper sees a parameter, it must not hide the function.
        let callee: &[Ident] = if code.is_none() { target.as_slice() } else { &[] };
        let spell = |name: &Name| identifier(&name.text, self.source.first(name.span));
        let params = function.signature.params.iter().zip(&entry.params).map(|(param, hidden)| {
            self.program.names.get(param.var).map_or_else(|| format_ident!("{hidden}", span = place), spell)
        });
        let params = distinct(params.collect(), callee);
        let entry = Entry { generics: distinct(self.type_names(function), &[]), params, ..entry };
        let params = &entry.params;
        let body = code.map_or_else(
            || quote_spanned!(place=> #target(#(#params),*)),
            |code| self.source.rust(code).clone(),
        );
        let (name, header) = (self.extern_name(function.var), self.plain_header(&entry));
        let place = Span::call_site().located_at(place);
        let function = located(quote!(fn #name #header), place);
        let (body, holder) = (quote_spanned!(place=> { #body }), self.in_module(&self.namespace.holder()));
        // A parameter can hide a function of its name, but not a host's constant or unit struct.
        quote! {
            #[allow(dead_code, unused_variables, unused_mut, nonstandard_style, clippy::all, clippy::pedantic)]
            const _: () = {
                #(fn #params() {})*
                impl #holder { #function #body }
            };
        }
    }
}

/// Moves the tokens to `place`. Each still resolves as it did.
fn located(tokens: TokenStream, place: Span) -> TokenStream {
    let relocate = |mut tree: TokenTree| {
        let span = tree.span().located_at(place);
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), located(group.stream(), place)).into();
        }
        tree.set_span(span);
        tree
    };
    tokens.into_iter().map(relocate).collect()
}
