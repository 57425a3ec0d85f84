//! `==` and a hash for each type of plain data. Inside an enum both go by `__walk`, which bounds their depth.

use super::Generator;
use super::helpers::{Helper, Parts};
use super::tokens::joined;
use capy_core::instances::{Kind, Repr};
use proc_macro2::TokenStream;
use quote::quote;

fn part(tuple: &TokenStream, index: usize) -> TokenStream {
    let index = syn::Index::from(index);
    quote!(&(#tuple).#index)
}

impl Generator<'_> {
    fn has_enum(&self, repr: Repr) -> bool {
        matches!(self.reprs.kind(repr), Kind::Enum(_))
            || self.reprs.parts(repr).iter().any(|part| self.has_enum(*part))
    }

    /// Compares the values behind the references `__left` and `__right`.
    pub fn equality(&mut self, repr: Repr) -> TokenStream {
        let (equal, rt) = (self.equal(repr, &quote!(__left), &quote!(__right)), &self.rt);
        if self.has_enum(repr) { quote!(#rt::compare(|__walk| #equal)) } else { equal }
    }

    fn equal(&mut self, repr: Repr, left: &TokenStream, right: &TokenStream) -> TokenStream {
        let (rt, parts) = (self.rt.clone(), self.reprs.parts(repr));
        match self.reprs.kind(repr) {
            _ if self.reprs.is_oversized(repr) => quote!(#rt::unreachable::<bool>()),
            Kind::Unit
            | Kind::Bool
            | Kind::Number(_)
            | Kind::Char
            | Kind::Never
            | Kind::Text
            | Kind::Node(_) => {
                quote!((#left == #right))
            }
            Kind::List => {
                let equal = self.equal(parts[0], &quote!(__left), &quote!(__right));
                quote!(#rt::lists_equal(#left, #right, |__left, __right| #equal))
            }
            Kind::Tuple => self.equal_parts(&parts, left, right),
            Kind::Enum(_) => {
                let function = self.helper(Helper::Equal(repr), |this| this.equal_cases(repr));
                quote!(#function(__walk, #left, #right))
            }
            // Generic code is also compiled for sets that nothing can make.
            _ => quote!(#rt::unreachable::<bool>()),
        }
    }

    fn equal_parts(&mut self, parts: &[Repr], left: &TokenStream, right: &TokenStream) -> TokenStream {
        let each =
            parts.iter().enumerate().map(|(at, repr)| self.equal(*repr, &part(left, at), &part(right, at)));
        quote!((true #(&& #each)*))
    }

    fn equal_cases(&mut self, repr: Repr) -> Parts {
        let (rt, ty, mut arms) = (self.rt.clone(), self.rust_type(repr), Vec::new());
        for variant in self.variants(repr) {
            let [left, right] = [quote!(__left), quote!(__right)].map(|held| self.opened(&variant, &held));
            let (path, equal) = (&variant.path, self.equal_parts(&variant.fields, &left, &right));
            let equal =
                if variant.is_boxed { quote!(#rt::deeper(__walk, move |__walk| #equal)) } else { equal };
            arms.push(quote!((#path(__left), #path(__right)) => #equal,));
        }
        let (params, arms) =
            (vec![quote!(__walk: &mut #rt::Comparing, __left: &#ty, __right: &#ty)], joined(arms));
        Parts { params, result: quote!(bool), body: quote!(match (__left, __right) { #arms _ => false }) }
    }

    /// How a set treats keys of this type.
    pub fn rules(&mut self, key: Repr) -> TokenStream {
        let (hash, equal) = (self.hash(key, &quote!(__value)), self.equality(key));
        let (rt, key) = (&self.rt, self.rust_type(key));
        quote!(#rt::Rules::<#key> { hash: |__walk, __value| { #hash }, equal: |__left, __right| #equal })
    }

    /// Statements that feed the value behind a reference to `__walk`.
    fn hash(&mut self, repr: Repr, value: &TokenStream) -> TokenStream {
        let (rt, parts) = (self.rt.clone(), self.reprs.parts(repr));
        match self.reprs.kind(repr) {
            _ if self.reprs.is_oversized(repr) => TokenStream::new(),
            Kind::Number(number) if !number.is_integer() => TokenStream::new(),
            Kind::Bool | Kind::Number(_) | Kind::Char | Kind::Text | Kind::Node(_) => {
                quote!(#rt::hash_leaf(__walk, #value);)
            }
            Kind::List => {
                let hash = self.hash(parts[0], &quote!(__value));
                quote!(#rt::hash_list(__walk, #value, |__walk, __value| { #hash });)
            }
            Kind::Tuple => self.hash_parts(&parts, value),
            Kind::Enum(_) => {
                let function = self.helper(Helper::Hash(repr), |this| this.hash_cases(repr));
                quote!(#function(__walk, #value);)
            }
            _ => TokenStream::new(),
        }
    }

    fn hash_parts(&mut self, parts: &[Repr], tuple: &TokenStream) -> TokenStream {
        joined(parts.iter().enumerate().map(|(at, repr)| self.hash(*repr, &part(tuple, at))))
    }

    fn hash_cases(&mut self, repr: Repr) -> Parts {
        let (rt, ty) = (self.rt.clone(), self.rust_type(repr));
        let body = self.each_variant(repr, &quote!(__value), |this, variant, tuple| {
            let (position, hash) = (variant.position as u32, this.hash_parts(&variant.fields, tuple));
            let hash = if variant.is_boxed {
                quote!(#rt::deeper(__walk, move |__walk| { #hash true });)
            } else {
                hash
            };
            quote!(#rt::hash_leaf(__walk, &#position); #hash)
        });
        Parts { params: vec![quote!(__walk: &mut #rt::Hashing, __value: &#ty)], result: quote!(()), body }
    }
}
