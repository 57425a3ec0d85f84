//! `pub def`, `pub class` and `pub trait` as Rust items.

use super::{Bodies, Entry, Interface};
use crate::namespace::{identifier, silence_lints};
use capy_core::boundary::{self, Passing, RustType, Side};
use capy_core::calculus::{ClassId, ClassKind, Export, ExportedFunction, Function, Var};
use capy_core::span::{Exposure, RustCode};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use std::collections::HashMap;

struct Exporter<'a, 'b> {
    interface: Interface<'a>,
    functions: HashMap<Var, &'a Function>,
    bodies: &'b mut dyn Bodies,
}

/// The `impl` that a function stands in.
struct Owner<'a> {
    generics: &'a [Ident],
    visibility: Option<RustCode>,
}

impl Interface<'_> {
    pub(super) fn exports(self, exports: &[Export], bodies: &mut dyn Bodies) -> TokenStream {
        let functions = boundary::top_level_functions(self.program).map(|function| (function.var, function));
        let mut exporter = Exporter { interface: self, functions: functions.collect(), bodies };
        let items = exports.iter().map(|export| match export {
            Export::Function(function) => exporter.function(function, None),
            Export::Class { class, exposure, constructor, methods } => {
                exporter.class(*class, *exposure, *constructor, methods)
            }
        });
        items.collect()
    }
}

impl<'a> Exporter<'a, '_> {
    fn rust(&self, code: Option<RustCode>) -> Option<&'a TokenStream> {
        code.map(|code| self.interface.source.rust(code))
    }

    /// The user's attributes come last, so that they can turn a lint on again.
    fn prefix(&self, exposure: Exposure) -> TokenStream {
        let (lints, attributes, visibility) =
            (silence_lints(), self.rust(exposure.attributes), self.rust(exposure.visibility));
        quote! {
            #lints
            #[allow(missing_docs, missing_debug_implementations, unreachable_pub)]
            #attributes
            #visibility
        }
    }

    /// Parameters keep their names for the docs, and the class's type parameters the names of the `impl`.
    fn entry(&self, function: Var, outer: &[Ident]) -> Option<Entry<'a>> {
        let function = self.functions.get(&function)?;
        let mut params: Vec<Ident> = Vec::new();
        for (index, param) in function.signature.params.iter().enumerate() {
            let name = (!param.name.is_empty()).then(|| identifier(&param.name, Span::call_site()));
            let name =
                name.filter(|name| !params.contains(name) && !param.name.starts_with(char::is_uppercase));
            params.push(name.unwrap_or_else(|| format_ident!("argument{index}")));
        }
        let mut entry = self.interface.entry(function, Side::Capybara, params);
        for (index, generic) in entry.generics.iter_mut().enumerate() {
            match outer.get(index) {
                Some(name) => *generic = name.clone(),
                None if outer.contains(generic) => *generic = format_ident!("{generic}{index}"),
                None => {}
            }
        }
        Some(entry)
    }

    fn function(&mut self, exported: &ExportedFunction, owner: Option<&Owner<'_>>) -> TokenStream {
        let outer = owner.map_or(&[][..], |owner| owner.generics);
        let Some(mut entry) = self.entry(exported.function, outer) else { return TokenStream::new() };
        let mut receiver = None;
        if let (Some(_), Some(this)) = (owner, entry.params.first_mut()) {
            *this = Ident::new("self", Span::call_site());
            receiver = Some(match entry.signature.params[0] {
                RustType::Class(Passing::Exclusive, ..) => quote!(&mut self),
                RustType::Class(Passing::Owned, ..) => quote!(self),
                _ => quote!(&self),
            });
        }
        let visibility = owner.map_or(exported.exposure.visibility, |owner| owner.visibility);
        let prefix = self.prefix(Exposure { visibility, ..exported.exposure });
        let name = identifier(&exported.name.text, self.interface.source.first(exported.name.span));
        let (header, body) =
            (self.interface.header(&entry, outer.len(), receiver), self.bodies.entry(&entry));
        quote!(#prefix fn #name #header { #body })
    }

    fn constructor(&mut self, function: Var, owner: &Owner<'_>) -> Option<TokenStream> {
        let entry = self.entry(function, owner.generics)?;
        let prefix = self.prefix(Exposure { attributes: None, visibility: owner.visibility });
        let (header, body) =
            (self.interface.header(&entry, owner.generics.len(), None), self.bodies.entry(&entry));
        Some(quote!(#[doc = "Makes an instance."] #prefix fn new #header { #body }))
    }

    fn class(
        &mut self,
        id: ClassId,
        exposure: Exposure,
        constructor: Option<Var>,
        methods: &[ExportedFunction],
    ) -> TokenStream {
        let (interface, rt) = (self.interface, self.interface.rt());
        let class = &interface.program.classes[id.0];
        let (name, place) = (interface.class_name(id), interface.source.first(class.name.span));
        let generics: Vec<Ident> = class.types.iter().map(|param| identifier(&param.name, place)).collect();
        let owner = Owner { generics: &generics, visibility: exposure.visibility };
        let (prefix, lints, params) =
            (self.prefix(exposure), silence_lints(), interface.generic_params(&generics));
        let object = self.bodies.class(id, &generics);
        let constructor = constructor.and_then(|function| self.constructor(function, &owner));
        let methods: TokenStream = methods.iter().map(|method| self.function(method, Some(&owner))).collect();
        let this = quote!(#name<#(#generics),*>);
        let clone = (class.kind == ClassKind::Class && !class.mutable).then(|| {
            quote! {
                #lints
                impl #params #rt::Clone for #this {
                    fn clone(&self) -> Self {
                        // An instance of this class never changes, so Rust may share it.
                        Self(unsafe { #rt::clone_sealed(&self.0) })
                    }
                }
            }
        });
        quote! {
            #[repr(transparent)]
            #prefix struct #name #params(#rt::Sealed<#object, Self>);
            #lints
            impl #params #this { #constructor #methods }
            #clone
        }
    }
}
