//! The rows of the scalar table. Each is a function whose body is the row's own Rust.

use super::Generator;
use super::helpers::{Helper, Parts};
use super::values::Value;
use capy_core::calculus::{Scalar, Type};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

impl Generator<'_> {
    pub fn scalar(&mut self, scalar: Scalar, args: &[Value]) -> TokenStream {
        let function = self.helper(Helper::Scalar(scalar), |this| this.row(scalar));
        let pass = |((_, ty), arg)| if ty == Type::STRING { self.reference(arg) } else { self.owned(arg) };
        let args: Vec<TokenStream> = scalar.params().zip(args).map(pass).collect();
        quote!(#function(#(#args),*))
    }

    fn row(&mut self, scalar: Scalar) -> Parts {
        let (rt, mut params) = (self.rt.clone(), Vec::new());
        for (name, ty) in scalar.params() {
            let (name, borrow) = (format_ident!("{name}"), (ty == Type::STRING).then(|| quote!(&)));
            let ty = self.erase(&ty);
            let ty = self.rust_type(ty);
            params.push(quote!(#name: #borrow #ty));
        }
        // A host's macros are in scope even in the block's module.
        let rust = scalar.rust().replace("format!", &format!("{rt}::format!"));
        let (body, result): (TokenStream, _) =
            (rust.parse().expect("a row is Rust"), self.erase(&scalar.result()));
        let body = if scalar.result() == Type::STRING { quote!(#rt::Text::from(#body)) } else { body };
        Parts { params, result: self.rust_type(result), body }
    }
}
