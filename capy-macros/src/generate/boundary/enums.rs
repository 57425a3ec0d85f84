//! Copies of an enum's values, case by case.

use crate::generate::Generator;
use crate::generate::helpers::{Helper, Parts};
use capy_core::boundary::{self, Passing, RustType, Side};
use capy_core::calculus::ClassId;
use capy_core::instances::Repr;
use proc_macro2::TokenStream;
use quote::quote;

impl Generator<'_> {
    pub(super) fn copy_enum(
        &mut self,
        id: ClassId,
        args: &[RustType],
        reference: &TokenStream,
        to: Side,
    ) -> TokenStream {
        let ty = RustType::Enum(Passing::Owned, id, args.to_vec());
        let repr = self.repr_for(&ty);
        let function = self.helper(Helper::Cross(ty.clone(), repr, to), |this| {
            let (host, own) = (this.host_type(&ty), this.rust_type(repr));
            let (source, result, body) = match to {
                Side::Capybara => (host, own, this.cases_from_rust(id, args, repr)),
                Side::Rust => (own, host, this.cases_for_rust(id, args, repr)),
            };
            Parts { params: vec![quote!(__value: &#source)], result, body }
        });
        quote!(#function(#reference))
    }

    fn cases_from_rust(&mut self, id: ClassId, args: &[RustType], repr: Repr) -> TokenStream {
        let (types, mut arms) = (boundary::rust_fields(self.program, id, args), Vec::new());
        let args: Vec<TokenStream> = args.iter().map(|arg| self.host_type(arg)).collect();
        for (position, case) in self.program.classes[id.0].cases.iter().enumerate() {
            let (mut patterns, mut copies) = (Vec::new(), Vec::new());
            for ty in &types[case.fields.clone()] {
                let name = self.local();
                patterns.push(quote!(ref #name));
                copies.push(self.copy_data(ty, &quote!(#name), Side::Capybara));
            }
            let (pattern, value) = (
                self.interface.host_case(id, position, &args, &patterns),
                self.assemble(repr, position, &copies),
            );
            arms.push(quote!(#pattern => #value));
        }
        quote!(match *__value { #(#arms),* })
    }

    fn cases_for_rust(&mut self, id: ClassId, args: &[RustType], repr: Repr) -> TokenStream {
        let types = boundary::rust_fields(self.program, id, args);
        let args: Vec<TokenStream> = args.iter().map(|arg| self.host_type(arg)).collect();
        self.each_variant(repr, &quote!(__value), |this, variant, tuple| {
            let fields = types[this.program.classes[id.0].cases[variant.position].fields.clone()].iter();
            let copies = fields.enumerate().map(|(index, ty)| {
                let index = syn::Index::from(index);
                this.copy_data(ty, &quote!(&(#tuple).#index), Side::Rust)
            });
            let copies: Vec<TokenStream> = copies.collect();
            this.interface.host_case(id, variant.position, &args, &copies)
        })
    }
}
