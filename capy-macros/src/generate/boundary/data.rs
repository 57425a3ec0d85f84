//! Copies of pure data, and of the containers whose elements differ between the two sides.

use super::Crossing;
use crate::generate::Generator;
use capy_core::boundary::{Container, Passing, RustType, Side};
use proc_macro2::TokenStream;
use quote::quote;

impl Generator<'_> {
    /// A copy, for the side `to`, of the element behind `reference`.
    pub(super) fn copy_data(&mut self, ty: &RustType, reference: &TokenStream, to: Side) -> TokenStream {
        let rt = self.rt.clone();
        match (ty, to) {
            (RustType::String(_), Side::Capybara) => quote!(#rt::text_of(#reference)),
            (RustType::String(_), Side::Rust) => quote!(#rt::to_string(#reference)),
            (RustType::List(_, element), _) => {
                let (copy, list) = (
                    self.copier(element, to),
                    if to == Side::Rust { quote!(list_to_vec) } else { quote!(list_of) },
                );
                quote!(#rt::#list(#reference, #copy))
            }
            (RustType::Tuple(parts), _) if !ty.is_verbatim() => {
                let parts = parts.iter().enumerate().map(|(index, part)| {
                    let index = syn::Index::from(index);
                    self.copy_data(part, &quote!(&(#reference).#index), to)
                });
                quote!((#(#parts,)*))
            }
            (RustType::Enum(_, class, args), _) => self.copy_enum(*class, args, reference, to),
            (RustType::Boxed(boxed), Side::Capybara) => self.copy_data(boxed, &quote!(&**#reference), to),
            (RustType::Boxed(boxed), Side::Rust) => {
                let copy = self.copy_data(boxed, reference, to);
                quote!(#rt::Box::new(#copy))
            }
            (RustType::Channel(message), _) if !ty.is_verbatim() => {
                self.convert_channel(message, reference, to)
            }
            (RustType::Own(owned), Side::Capybara) => self.view_from_rust(owned, reference),
            (RustType::Own(_), Side::Rust) => unreachable!("a holder is moved or viewed for Rust"),
            (RustType::Class(..), Side::Capybara) => self.convert_class("share_object", ty, reference),
            (RustType::Class(..), Side::Rust) => {
                self.convert_class("seal", ty, &quote!(#rt::share(#reference)))
            }
            _ => quote!(#rt::share(#reference)),
        }
    }

    fn copier(&mut self, element: &RustType, to: Side) -> TokenStream {
        let copy = self.copy_data(element, &quote!(__element), to);
        quote!(|__element| #copy)
    }

    /// A copy of what a container holds: its content, or a `Vec` of its elements.
    pub(super) fn copy_contents(
        &mut self,
        container: Container,
        element: &RustType,
        reference: &TokenStream,
        to: Side,
    ) -> TokenStream {
        if container == Container::Ref {
            return self.copy_data(element, reference, to);
        }
        let (copy, rt) = (self.copier(element, to), &self.rt);
        quote!(#rt::convert_all(#reference, #copy))
    }

    /// Lends a converted copy of the container behind `pointer` to the side `to`. Gives a pointer to the copy.
    pub(super) fn lend_copy(
        &mut self,
        ty: &RustType,
        pointer: &TokenStream,
        to: Side,
        crossing: &mut Crossing,
    ) -> TokenStream {
        let RustType::Container(passing, container, element) = ty else {
            unreachable!("only a container is lent so")
        };
        let (rt, original, name) = (self.rt.clone(), self.local(), self.local());
        let copy = self.copy_contents(*container, element, &quote!(&*#original), to);
        let back = if to == Side::Rust { Side::Capybara } else { Side::Rust };
        let converted = (*passing == Passing::Exclusive)
            .then(|| self.copy_contents(*container, element, &quote!(__copy), back));
        let write_back = match (passing, container) {
            (Passing::Exclusive, Container::Array) => quote!(#rt::overwrite(&mut *#original, #converted)),
            (Passing::Exclusive, _) => quote!(*#original = #converted),
            _ => quote!(()),
        };
        crossing.prelude.extend(quote! {
            let #original = #pointer;
            let mut #name = #rt::mirror(#copy, move |__copy| #write_back);
        });
        let whole = (*container == Container::Array).then(|| quote!([..]));
        self.named(&quote!(&raw mut #name.copy #whole), crossing)
    }

    pub(super) fn named(&mut self, expression: &TokenStream, crossing: &mut Crossing) -> TokenStream {
        let name = self.local();
        crossing.prelude.extend(quote!(let mut #name = #expression;));
        quote!(#name)
    }
}
