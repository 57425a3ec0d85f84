//! Spells run-time types and generics in Rust.
//!
//! The spelling commutes with substitution, so an object made by generic code is also right for code that
//! knows the type argument. That is why a closure takes even a scalar by reference.

use super::Generator;
use super::tokens::{braced, followed_by};
use capy_core::calculus::{Type, Var};
use capy_core::instances::{Kind, Repr};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

pub fn callback_name(index: usize) -> Ident {
    format_ident!("__F{index}")
}

impl Generator<'_> {
    pub fn erase(&mut self, ty: &Type) -> Repr {
        self.reprs.erase(self.program, ty, &self.frame.types)
    }

    /// With a mark on each tracked part.
    pub fn marked(&mut self, ty: &Type) -> Repr {
        self.reprs.marked(self.program, ty, &self.frame.types)
    }

    pub fn repr_of(&mut self, var: Var) -> Repr {
        self.erase(self.checked.type_of(var))
    }

    pub fn rust_types(&self, reprs: &[Repr]) -> Vec<TokenStream> {
        reprs.iter().map(|repr| self.rust_type(*repr)).collect()
    }

    pub fn rust_type(&self, repr: Repr) -> TokenStream {
        let (rt, content) = (&self.rt, || self.rust_types(&self.reprs.parts(repr)).into_iter());
        match self.reprs.kind(repr) {
            _ if self.reprs.is_oversized(repr) => quote!(()),
            Kind::Unit | Kind::Bound(_) => quote!(()),
            Kind::Bool => quote!(bool),
            Kind::Number(number) => format_ident!("{}", number.rust_name()).into_token_stream(),
            Kind::Char => quote!(char),
            Kind::Never => quote!(#rt::Never),
            Kind::Text => quote!(#rt::Text),
            Kind::Thread => quote!(#rt::ThreadHandle),
            Kind::Param(index) => self.frame.type_names[*index].to_token_stream(),
            Kind::Trait(_) | Kind::Polymorphic(_) => quote!(#rt::Instance),
            Kind::Tuple => {
                let parts = self.rust_types(&self.reprs.parts(repr));
                quote!((#(#parts,)*))
            }
            Kind::List => {
                let element = self.rust_type(self.reprs.parts(repr)[0]);
                quote!(#rt::List<#element>)
            }
            Kind::Marked(_) => content().collect(),
            Kind::Channel => content().map(|message| quote!(#rt::Channel<#message>)).collect(),
            Kind::Mutex => content().map(|value| quote!(#rt::Mutex<#value>)).collect(),
            Kind::Atomic => content().map(|value| quote!(#rt::Atomic<#value>)).collect(),
            Kind::Node(_) => {
                let fields = self.pointee(repr);
                quote!(#rt::Node<#fields>)
            }
            Kind::Class(class) if self.reprs.is_record(*class) => self.pointee(repr),
            Kind::Enum(_) => self.pointee(repr),
            Kind::Any
            | Kind::Set
            | Kind::Ref
            | Kind::Slot
            | Kind::Arena
            | Kind::Array
            | Kind::Buffer
            | Kind::Class(_)
            | Kind::Extern(_)
            | Kind::Function => {
                let pointee = self.pointee(repr);
                quote!(#rt::Handle<#pointee>)
            }
        }
    }

    /// What the handle for `repr` points at. An `Any` is the closure that prints it.
    pub fn pointee(&self, repr: Repr) -> TokenStream {
        let (rt, parts) = (&self.rt, || self.rust_types(&self.reprs.parts(repr)).into_iter());
        match self.reprs.kind(repr) {
            Kind::Any => quote!(dyn #rt::Fn(&mut #rt::String)),
            Kind::Function => {
                let bound = self.function_bound(repr);
                quote!(dyn #bound)
            }
            Kind::Extern(class) => self.interface.class_type(*class, &[]),
            Kind::Class(class) | Kind::Enum(class) | Kind::Node(class) => {
                let (name, args) = (self.struct_name(*class), parts());
                quote!(#name<#(#args),*>)
            }
            Kind::Array => parts().map(|element| quote!([#element])).collect(),
            Kind::Buffer => parts().map(|element| quote!(#rt::Vec<#element>)).collect(),
            Kind::Slot => parts().map(|content| quote!(#rt::Option<#content>)).collect(),
            Kind::Arena => quote!(#rt::Arena),
            Kind::Set => parts().map(|key| quote!(#rt::Set<#key>)).collect(),
            _ => parts().collect(),
        }
    }

    /// `Fn(&A, &B) -> R`
    pub fn function_bound(&self, function: Repr) -> TokenStream {
        let (rt, mut params) = (&self.rt, self.rust_types(&self.reprs.parts(function)));
        let result = params.pop();
        quote!(#rt::Fn(#(&#params),*) -> #result)
    }

    /// The path by which the current frame calls a generated function.
    pub fn function_path(&self, name: &Ident) -> TokenStream {
        self.function_path_at(name, Span::call_site())
    }

    /// The same, for a call that counts as made at `place`.
    pub fn function_path_at(&self, name: &Ident, place: Span) -> TokenStream {
        let (mut holder, mut name, frame) = (self.holder.clone(), name.clone(), &self.frame);
        holder.set_span(place);
        name.set_span(place);
        if frame.type_names.is_empty() && frame.generics.callbacks.is_empty() {
            return quote!(#holder::#name);
        }
        let (types, callbacks) = (&frame.type_names, (0..frame.generics.callbacks.len()).map(callback_name));
        quote_spanned!(place=> #holder::#name::<#(#types,)* #(#callbacks),*>)
    }

    /// Adds a function with the current frame's generics.
    pub fn write_function(
        &mut self,
        name: &Ident,
        params: &[TokenStream],
        result: &TokenStream,
        body: TokenStream,
    ) {
        let types = self.frame.type_names.iter().map(|name| (name.clone(), self.interface.value_bounds()));
        let callbacks = self.frame.generics.callbacks.iter().enumerate();
        let callbacks = callbacks.map(|(index, repr)| (callback_name(index), self.function_bound(*repr)));
        let generics = types.chain(callbacks).map(|(name, bounds)| quote!(#name: #bounds));
        let header = quote!(unsafe fn #name<#(#generics),*>(#(#params),*) -> #result);
        self.functions.push(followed_by(header, braced(followed_by(quote!(unsafe), braced(body)))));
        self.sample(name);
    }
}
