//! Spells the boundary's types and signatures in Rust.

use super::{Entry, Interface, Site};
use capy_core::boundary::{Container, Passing, RustClosure, RustType};
use capy_core::calculus::{ClassId, ClassKind, Var};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

/// How each type parameter is spelt.
pub type TypeArguments = [(Var, TokenStream)];

fn passed(passing: Passing, borrowed: &TokenStream, owned: &TokenStream) -> TokenStream {
    match passing {
        Passing::Shared => quote!(&#borrowed),
        Passing::Exclusive => quote!(&mut #borrowed),
        Passing::Owned => owned.clone(),
    }
}

impl Interface<'_> {
    /// `<T: ..>`, or nothing.
    pub fn generic_params(self, generics: &[Ident]) -> TokenStream {
        let bounds = self.value_bounds();
        if generics.is_empty() { TokenStream::new() } else { quote!(<#(#generics: #bounds),*>) }
    }

    /// What it takes to be a pure value.
    pub fn value_bounds(self) -> TokenStream {
        let rt = self.rt();
        quote!(#rt::Clone + #rt::Send + #rt::Sync + 'static)
    }

    pub fn type_arguments(entry: &Entry<'_>) -> Vec<(Var, TokenStream)> {
        let vars = entry.function.signature.types.iter().map(|param| param.var);
        vars.zip(entry.generics.iter().map(ToTokens::to_token_stream)).collect()
    }

    pub(super) fn param_types(self, entry: &Entry<'_>) -> Vec<TokenStream> {
        let args = Self::type_arguments(entry);
        entry.signature.params.iter().map(|ty| self.rust_type(ty, &args, false)).collect()
    }

    /// All of a function's signature after its name. The first `outer` generics belong to its `impl`.
    pub(super) fn header(self, entry: &Entry<'_>, outer: usize, params: &[TokenStream]) -> TokenStream {
        let generics = self.generic_params(entry.generics.get(outer..).unwrap_or_default());
        let result = self.arrow(&entry.signature.result, &Self::type_arguments(entry), false);
        quote!(#generics(#(#params),*) #result)
    }

    /// The same with all of the entry's generics, and its names for the parameters.
    pub(super) fn plain_header(self, entry: &Entry<'_>) -> TokenStream {
        let params = entry.params.iter().zip(self.param_types(entry)).map(|(name, ty)| quote!(#name: #ty));
        self.header(entry, 0, &params.collect::<Vec<_>>())
    }

    fn arrow(self, result: &RustType, args: &TypeArguments, nested: bool) -> Option<TokenStream> {
        let ty = (*result != RustType::Unit).then(|| self.rust_type(result, args, nested))?;
        Some(quote!(-> #ty))
    }

    /// A type that is `nested` in a closure's signature has `dyn` closures, as `impl` cannot stand there.
    pub fn rust_type(self, ty: &RustType, args: &TypeArguments, nested: bool) -> TokenStream {
        let (rt, inner) = (self.rt(), |ty: &RustType| self.rust_type(ty, args, nested));
        match ty {
            RustType::Unit => quote!(()),
            RustType::Bool => quote!(#rt::bool),
            RustType::Number(number) => {
                let name = format_ident!("{}", number.rust_name());
                quote!(#rt::#name)
            }
            RustType::Char => quote!(#rt::char),
            RustType::Never => quote!(#rt::Never),
            RustType::Thread => quote!(#rt::ThreadHandle),
            RustType::Param(var) => args
                .iter()
                .find(|arg| arg.0 == *var)
                .map_or_else(|| inner(&RustType::Invalid), |arg| arg.1.clone()),
            RustType::String(passing) => passed(*passing, &quote!(#rt::str), &quote!(#rt::String)),
            RustType::Tuple(parts) => {
                let parts = parts.iter().map(inner);
                quote!((#(#parts,)*))
            }
            RustType::List(passing, element) | RustType::Container(passing, Container::Array, element) => {
                let element = inner(element);
                passed(*passing, &quote!([#element]), &quote!(#rt::Vec<#element>))
            }
            RustType::Container(passing, container, element) => {
                let element = inner(element);
                let ty = if *container == Container::Ref { element } else { quote!(#rt::Vec<#element>) };
                passed(*passing, &ty, &ty)
            }
            RustType::Boxed(boxed) => {
                let boxed = inner(boxed);
                quote!(#rt::Box<#boxed>)
            }
            RustType::Class(passing, class, class_args) | RustType::Enum(passing, class, class_args) => {
                let ty = self.class_type(*class, &class_args.iter().map(inner).collect::<Vec<_>>());
                passed(*passing, &ty, &ty)
            }
            RustType::Own(owned) => inner(owned),
            RustType::Channel(message) => {
                let message = inner(message);
                quote!(#rt::Channel<#message>)
            }
            RustType::Atomic(content) => {
                let content = inner(content);
                quote!(#rt::Atomic<#content>)
            }
            RustType::Closure(closure) => self.closure_type(closure, args, nested),
            RustType::Invalid => self.invalid_type(),
        }
    }

    /// The type by which the module names an exported class or an extern type.
    pub fn link(self, id: ClassId, args: &[impl ToTokens]) -> TokenStream {
        let link = self.in_module(&self.namespace.item("Link", id.0));
        quote!(#link<#(#args),*>)
    }

    /// The type of an instance on Rust's side.
    pub fn class_type(self, id: ClassId, args: &[TokenStream]) -> TokenStream {
        let (rt, link, name) = (self.rt(), self.link(id, args), self.class_name(id));
        match (self.program.classes[id.0].kind, self.site) {
            (ClassKind::Enum, _) if self.is_rusts_own(id) => quote!(#rt::#name<#(#args),*>),
            (ClassKind::Extern(_), Site::Module) | (ClassKind::Enum, Site::Extern | Site::Module) => {
                quote!(<#link as #rt::Extern>::Type)
            }
            (ClassKind::Extern(_), _) => quote!(#name),
            (_, Site::Export) => quote!(#name<#(#args),*>),
            (_, Site::Extern | Site::Module) => quote!(<#link as #rt::Exported>::Struct),
        }
    }

    /// The struct of an exported class, or the alias of an extern type.
    pub(super) fn class_name(self, id: ClassId) -> Ident {
        let class = &self.program.classes[id.0];
        match class.kind {
            ClassKind::Extern(_) => self.namespace.item("Extern", id.0),
            _ => crate::namespace::identifier(&class.name.text, self.source.first(class.name.span)),
        }
    }

    fn closure_type(self, closure: &RustClosure, args: &TypeArguments, nested: bool) -> TokenStream {
        let rt = self.rt();
        let params = closure.signature.params.iter().map(|ty| self.rust_type(ty, args, true));
        let result = self.arrow(&closure.signature.result, args, true);
        let call = quote!((#(#params),*) #result);
        let bounds = match (closure.writes, closure.owned) {
            (true, false) => quote!(#rt::FnMut #call + #rt::Send),
            (false, false) => quote!(#rt::Fn #call + #rt::Sync),
            (true, true) => quote!(#rt::FnMut #call + #rt::Send + 'static),
            (false, true) => quote!(#rt::Fn #call + #rt::Send + #rt::Sync + 'static),
        };
        match (nested, closure.owned, closure.writes) {
            (false, ..) => quote!(impl #bounds),
            (true, true, _) => quote!(#rt::Box<dyn #bounds>),
            (true, false, true) => quote!(&mut (dyn #bounds)),
            (true, false, false) => quote!(&(dyn #bounds)),
        }
    }
}
