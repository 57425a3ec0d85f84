//! `extern def` and `extern type`: the only places where a user's Rust stands among the generated items.
//!
//! Each is a safe item of its own, so it sees no generated local and no `unsafe` block, and each carries
//! the spans of its declaration, so that a mismatch is reported there.

use super::Interface;
use crate::namespace::identifier;
use capy_core::boundary::{self, Side};
use capy_core::calculus::{Body, ClassId, ClassKind, Function, Param, Var};
use capy_core::span::{Name, RustCode};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

impl<'a> Interface<'a> {
    pub(super) fn externs(self) -> TokenStream {
        let mut items = TokenStream::new();
        for (index, class) in self.program.classes.iter().enumerate() {
            if let ClassKind::Extern(code) = class.kind {
                items.extend(self.extern_type(ClassId(index), code));
            }
        }
        for function in boundary::top_level_functions(self.program) {
            if let Body::Extern(code) = function.body {
                items.extend(self.extern_def(function, code));
            }
        }
        items
    }

    pub fn extern_name(self, function: Var) -> Ident {
        self.namespace.item("extern", function.index())
    }

    fn extern_type(self, class: ClassId, code: RustCode) -> TokenStream {
        let place = self.source.first(self.program.classes[class.0].name.span);
        let (mut alias, ty, rt) = (self.class_name(class), self.source.rust(code), self.rt());
        alias.set_span(Span::call_site().located_at(place));
        quote! {
            #[allow(dead_code, non_camel_case_types)]
            type #alias = #ty;
            const _: () = #rt::extern_type::<#alias>();
        }
    }

    fn extern_def(self, function: &'a Function, code: Option<RustCode>) -> TokenStream {
        let place = self.source.first(function.span);
        // Where only the wrapper sees a name, it must not hide the function or read as a constant.
        let own: Option<&Name> = self.program.names.get(function.var);
        let is_harmless = |name: &Name| -> bool {
            own.is_some_and(|own| own.text != name.text) && name.text.starts_with(char::is_lowercase)
        };
        let param_name = |(index, param): (usize, &Param)| match self.program.names.get(param.var) {
            Some(name) if code.is_some() || is_harmless(name) => {
                identifier(&name.text, self.source.first(name.span))
            }
            _ => format_ident!("__argument{index}", span = place),
        };
        let params = function.signature.params.iter().enumerate().map(param_name).collect();
        let entry = self.entry(function, Side::Rust, params);
        let body = match (code, own) {
            (Some(code), _) => self.source.rust(code).clone(),
            (None, name) => {
                let (target, params) = (name.map(|name| identifier(&name.text, place)), &entry.params);
                quote_spanned!(place=> #target(#(#params),*))
            }
        };
        let (name, header) = (self.extern_name(function.var), self.header(&entry, 0, None));
        let place = Span::call_site().located_at(place);
        let function = located(quote!(fn #name #header), place);
        let body = quote_spanned!(place=> { #body });
        quote! {
            #[allow(dead_code, unused_variables, unused_mut, nonstandard_style, clippy::all, clippy::pedantic)]
            #function #body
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
