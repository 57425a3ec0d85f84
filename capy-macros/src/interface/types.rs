//! Spells the boundary's types and signatures in Rust.

use super::{Entry, Interface};
use capy_core::boundary::{Container, Passing, RustClosure, RustType};
use capy_core::calculus::{ClassId, ClassKind, Var};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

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

    /// All of a function's signature after its name. The first `outer` generics belong to its `impl`.
    pub(super) fn header(
        self,
        entry: &Entry<'_>,
        outer: usize,
        receiver: Option<TokenStream>,
    ) -> TokenStream {
        let vars = entry.function.signature.types.iter().map(|param| param.var);
        let args: Vec<_> = vars.zip(entry.generics.iter().map(ToTokens::to_token_stream)).collect();
        let generics = self.generic_params(entry.generics.get(outer..).unwrap_or_default());
        let params = entry.params.iter().zip(&entry.signature.params).skip(usize::from(receiver.is_some()));
        let params = params.map(|(name, ty)| {
            let ty = self.rust_type(ty, &args, false);
            quote!(#name: #ty)
        });
        let params = receiver.into_iter().chain(params);
        let result = self.arrow(&entry.signature.result, &args, false);
        quote!(#generics(#(#params),*) #result)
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
            RustType::Bool => quote!(bool),
            RustType::Int => quote!(i64),
            RustType::Double => quote!(f64),
            RustType::Never => quote!(#rt::Never),
            RustType::Thread => quote!(#rt::ThreadHandle),
            RustType::Param(var) => args
                .iter()
                .find(|arg| arg.0 == *var)
                .map_or_else(|| inner(&RustType::Invalid), |arg| arg.1.clone()),
            RustType::String(passing) => passed(*passing, &quote!(str), &quote!(#rt::String)),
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
            RustType::Class(passing, class, class_args) => {
                let (name, class_args) =
                    (self.class_name(*class), class_args.iter().map(inner).collect::<Vec<_>>());
                let ty = if class_args.is_empty() { quote!(#name) } else { quote!(#name<#(#class_args),*>) };
                passed(*passing, &ty, &ty)
            }
            RustType::Closure(closure) => self.closure_type(closure, args, nested),
            RustType::Invalid => {
                let errors = self.error_module();
                quote!(#errors::Invalid)
            }
        }
    }

    /// The struct of an exported class, or the alias of an extern type.
    pub fn class_name(self, id: ClassId) -> Ident {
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
