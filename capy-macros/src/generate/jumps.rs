//! Jumps, as Rust's labelled blocks. One that leaves a chunk is its result, and the caller jumps on.

use super::Generator;
use capy_core::calculus::{Block, Exit, Var};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Lifetime;

fn label_of(var: Var) -> Lifetime {
    Lifetime::new(&format!("'block{}", var.index()), Span::call_site())
}

/// A tuple with `chosen` at `position`, and `other` elsewhere.
fn one_of(labels: &[Var], position: usize, chosen: &TokenStream, other: &TokenStream) -> TokenStream {
    let parts = (0..labels.len()).map(|at| if at == position { chosen } else { other });
    quote!((#(#parts,)*))
}

impl Generator<'_> {
    pub fn fresh_label(&mut self) -> Lifetime {
        Lifetime { apostrophe: Span::call_site(), ident: self.fresh_name("label") }
    }

    /// Lets what `write` gives jump to the end of `block`.
    pub fn landing(&mut self, block: &Block, write: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let Some(var) = block.label else { return write(self) };
        let repr = self.erase(&block.ty.ty);
        self.frame.labels.insert(var, repr);
        let (label, code) = (label_of(var), write(self));
        quote!(#label: { #code })
    }

    pub fn exit(&mut self, exit: &Exit) -> TokenStream {
        let (label, value, rt) = (label_of(exit.label), self.owned_operand(&exit.value), &self.rt);
        quote!(#rt::identity::<#rt::Never>(break #label (#value)))
    }

    /// The result of a chunk that gives a `value` or jumps to one of `labels`.
    pub fn outcome_type(&self, labels: &[Var], value: &TokenStream) -> TokenStream {
        let (rt, jumps) = (&self.rt, labels.iter().map(|label| self.rust_type(self.frame.labels[label])));
        quote!(#rt::Result<#value, (#(#rt::Option<#jumps>,)*)>)
    }

    /// The body of such a chunk. `code` gives its outcome, unless it jumps.
    pub fn catching(&self, labels: &[Var], code: TokenStream) -> TokenStream {
        let rt = &self.rt;
        labels.iter().enumerate().fold(quote!(return { #code }), |inner, (position, label)| {
            let label = label_of(*label);
            let jump = one_of(labels, position, &quote!(#rt::Some(#label: { #inner })), &quote!(#rt::None));
            quote!(return #rt::Err(#jump))
        })
    }

    /// The value of such a chunk, or the jump that it asks for.
    pub fn resuming(&self, labels: &[Var], call: &TokenStream) -> TokenStream {
        let rt = &self.rt;
        let jumps = labels.iter().enumerate().map(|(position, label)| {
            let (label, jump) =
                (label_of(*label), one_of(labels, position, &quote!(#rt::Some(__value)), &quote!(_)));
            quote!(#rt::Err(#jump) => break #label __value,)
        });
        quote!(match #call { #rt::Ok(__value) => __value, #(#jumps)* _ => #rt::unreachable() })
    }
}
