//! Enums as Rust enums.
//!
//! Each variant holds one tuple, in place or on the heap: the case's fields, and then the block's `val`s that
//! the enum's `toString` uses.

use super::Generator;
use super::tokens::joined;
use super::values::{Holding, Value};
use capy_core::calculus::ClassId;
use capy_core::instances::{Kind, Repr};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// A case of an enum at its type arguments.
pub struct Variant {
    pub class: ClassId,
    pub position: usize,
    pub fields: Vec<Repr>,
    pub is_boxed: bool,
    /// Names it in a pattern.
    pub path: TokenStream,
}

/// A part of the tuple behind `reference`.
pub fn part(reference: &TokenStream, index: usize, repr: Repr) -> Value {
    let index = syn::Index::from(index);
    Value::new(quote!((*#reference).#index), repr, Holding::Place)
}

impl Generator<'_> {
    pub fn variant(&mut self, repr: Repr, position: usize) -> Variant {
        let Kind::Enum(class) = *self.reprs.kind(repr) else { unreachable!("only an enum has cases") };
        let declared = &self.program.classes[class.0];
        let types: Vec<_> =
            declared.types.iter().map(|param| param.var).zip(self.reprs.parts(repr).to_vec()).collect();
        let fields = declared.fields[declared.cases[position].fields.clone()].iter();
        let fields = fields.map(|field| self.reprs.erase(self.program, &field.ty, &types)).collect();
        let (name, case) = (self.struct_name(class), format_ident!("Case{position}"));
        Variant {
            class,
            position,
            fields,
            is_boxed: self.layouts.is_boxed(class, position),
            path: quote!(#name::#case),
        }
    }

    /// The types of a variant's fields, with the marks that follow from those of the enum.
    pub fn marked_fields(&mut self, repr: Repr, variant: &Variant) -> Vec<Repr> {
        let positions = self.program.classes[variant.class.0].cases[variant.position].fields.clone();
        self.reprs.marked_fields(self.program, repr)[positions].to_vec()
    }

    pub fn variants(&mut self, repr: Repr) -> Vec<Variant> {
        let Kind::Enum(class) = *self.reprs.kind(repr) else { unreachable!("only an enum has cases") };
        (0..self.program.classes[class.0].cases.len()).map(|position| self.variant(repr, position)).collect()
    }

    /// A reference to a variant's tuple, from one to what the variant holds.
    pub fn opened(&self, variant: &Variant, held: &TokenStream) -> TokenStream {
        let rt = &self.rt;
        if variant.is_boxed { quote!(#rt::inside(#held)) } else { held.clone() }
    }

    /// Makes a value from all the parts of its tuple.
    pub fn assemble(&self, repr: Repr, position: usize, parts: &[TokenStream]) -> TokenStream {
        let Kind::Enum(class) = *self.reprs.kind(repr) else { unreachable!("only an enum has cases") };
        let (rt, ty, case) = (&self.rt, self.rust_type(repr), format_ident!("Case{position}"));
        match self.layouts.is_boxed(class, position) {
            true => quote!(<#ty>::#case(#rt::shared((#(#parts,)*)))),
            false => quote!(<#ty>::#case((#(#parts,)*))),
        }
    }

    pub fn new_case(&mut self, class: ClassId, position: usize, repr: Repr, fields: &[Value]) -> TokenStream {
        let carried: Vec<Value> =
            self.definitions.environment(class).iter().map(|var| self.value(*var)).collect();
        let parts: Vec<TokenStream> = fields.iter().chain(&carried).map(|part| self.owned(part)).collect();
        self.assemble(repr, position, &parts)
    }

    /// What the tuple behind `reference` holds after the variant's fields.
    pub fn carried_by(&mut self, variant: &Variant, reference: &TokenStream) -> Vec<Value> {
        let environment = self.definitions.environment(variant.class).into_iter().enumerate();
        environment
            .map(|(index, var)| part(reference, variant.fields.len() + index, self.repr_of(var)))
            .collect()
    }

    /// A `match` on the enum behind `reference`. Each arm gets a reference to its variant's tuple.
    pub fn each_variant(
        &mut self,
        repr: Repr,
        reference: &TokenStream,
        mut arm: impl FnMut(&mut Self, &Variant, &TokenStream) -> TokenStream,
    ) -> TokenStream {
        let mut arms = Vec::new();
        for variant in self.variants(repr) {
            let (path, body) = (&variant.path, arm(self, &variant, &self.opened(&variant, &quote!(__held))));
            arms.push(quote!(#path(__held) => { #body }));
        }
        let (rt, arms) = (&self.rt, joined(arms));
        quote!(match #reference { #arms _ => #rt::unreachable() })
    }

    /// The frame has the enum's type parameters. The last variant has no values, and so takes no room.
    pub fn enum_item(&mut self, id: ClassId) -> TokenStream {
        let args = self.frame.types.iter().map(|entry| entry.1).collect();
        let (repr, rt) = (self.reprs.compose(Kind::Enum(id), args), self.rt.clone());
        let carried: Vec<Repr> =
            self.definitions.environment(id).iter().map(|var| self.repr_of(*var)).collect();
        let variants =
            self.variants(repr).into_iter().map(|Variant { position, fields, is_boxed, .. }| {
                let (case, parts) =
                    (format_ident!("Case{position}"), self.rust_types(&[fields, carried.clone()].concat()));
                if is_boxed {
                    quote!(#case(#rt::Shared<(#(#parts,)*)>))
                } else {
                    quote!(#case((#(#parts,)*)))
                }
            });
        let (name, generics) = (self.struct_name(id), &self.frame.type_names);
        let copy = self.reprs.is_record(id).then(|| quote!(#rt::Copy));
        quote! {
            #[derive(#rt::Clone, #copy)]
            pub(super) enum #name<#(#generics),*> {
                #(#variants,)*
                Unused(#rt::Never, #rt::PhantomData<fn() -> (#(#generics,)*)>)
            }
        }
    }
}
