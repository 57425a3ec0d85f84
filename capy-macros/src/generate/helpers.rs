//! Functions that no definition stands for. Each is written when it is first needed, and may call itself.

use super::{Frame, Generator, Generics};
use capy_core::boundary::{RustType, Side};
use capy_core::calculus::Scalar;
use capy_core::instances::Repr;
use proc_macro2::TokenStream;
use quote::quote;
use std::mem;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Helper {
    Scalar(Scalar),
    Equal(Repr),
    Hash(Repr),
    Show(Repr),
    Widen(Repr, Repr),
    /// Copies an enum for this side.
    Cross(RustType, Repr, Side),
}

pub struct Parts {
    pub params: Vec<TokenStream>,
    pub result: TokenStream,
    pub body: TokenStream,
}

impl Generator<'_> {
    /// The path by which the current frame calls the helper.
    pub fn helper(&mut self, helper: Helper, write: impl FnOnce(&mut Self) -> Parts) -> TokenStream {
        let key = (helper, self.frame.type_names.len());
        if !self.helpers.contains_key(&key) {
            let name = self.fresh_name("helper_");
            self.helpers.insert(key.clone(), name.clone());
            let generics = Generics { types: key.1, ..Generics::default() };
            let frame = Frame { types: self.frame.types.clone(), ..Frame::new(&generics) };
            let outer = mem::replace(&mut self.frame, frame);
            let Parts { params, result, body } = write(self);
            self.functions.push(quote!(#[inline]));
            self.write_function(&name, &params, &result, body);
            self.frame = outer;
        }
        let (holder, name, types) = (&self.holder, &self.helpers[&key], &self.frame.type_names);
        quote!(#holder::#name::<#(#types),*>)
    }
}
