//! `own` elements and the messages of channels, which move or are viewed where other data is copied.

use super::Crossing;
use crate::generate::Generator;
use crate::generate::values::{Holding, Value};
use capy_core::boundary::{Container, RustType, Side};
use capy_core::calculus::ClassKind;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

fn unwrapped(element: &RustType) -> &RustType {
    if let RustType::Own(owned) = element { owned } else { element }
}

impl Generator<'_> {
    /// A closure that takes an element by value, and gives it for the side `to`.
    pub(super) fn mover(&mut self, element: &RustType, to: Side) -> TokenStream {
        let (ty, name, mut crossing) = (unwrapped(element), self.local(), Crossing::default());
        let (host, repr) = (self.host_type(ty), self.repr_for(ty));
        let (source, moved) = match to {
            Side::Capybara => {
                let value = self.inward(ty, &name.to_token_stream(), &mut crossing);
                (host, self.owned(&value))
            }
            Side::Rust => (
                self.rust_type(repr),
                self.outward(ty, &Value::new(&name, repr, Holding::Owned), &mut crossing),
            ),
        };
        let prelude = crossing.prelude;
        quote!(|#name: #source| { #prelude #moved })
    }

    pub(super) fn move_elements(
        &mut self,
        element: &RustType,
        vector: &TokenStream,
        to: Side,
    ) -> TokenStream {
        let (mover, rt) = (self.mover(element, to), &self.rt);
        quote!(#rt::move_all(#vector, #mover))
    }

    pub(super) fn convert_channel(
        &mut self,
        message: &RustType,
        reference: &TokenStream,
        to: Side,
    ) -> TokenStream {
        let back = if to == Side::Rust { Side::Capybara } else { Side::Rust };
        let (received, sent, rt) = (self.mover(message, to), self.mover(message, back), &self.rt);
        quote!(#rt::converted_channel(#rt::share(#reference), #received, #sent))
    }

    /// Takes in what Rust lends for writing. Each element gets an owner, so that its aliases can outlast its slot.
    pub(super) fn lodge(
        &mut self,
        container: Container,
        element: &RustType,
        pointer: &TokenStream,
        crossing: &mut Crossing,
    ) -> TokenStream {
        let (inward, outward, rt) =
            (self.mover(element, Side::Capybara), self.mover(element, Side::Rust), self.rt.clone());
        let function = if container == Container::Array { quote!(lodge_slice) } else { quote!(lodge_vec) };
        let lodged = self.named(&quote!(#rt::#function(#pointer, #inward, #outward)), crossing);
        let whole = (container == Container::Array).then(|| quote!([..]));
        self.named(&quote!(&raw mut #lodged.elements #whole), crossing)
    }

    /// A handle to the element behind `reference`, which Rust lends for reading.
    pub(super) fn view_from_rust(&mut self, owned: &RustType, reference: &TokenStream) -> TokenStream {
        let rt = self.rt.clone();
        let pointer = match owned {
            RustType::Container(_, container, element) if !element.is_verbatim() => {
                let contents = self.copy_contents(*container, element, reference, Side::Capybara);
                return if *container == Container::Array {
                    quote!(#rt::array(#contents))
                } else {
                    quote!(#rt::alloc(#contents))
                };
            }
            RustType::Container(_, Container::Array, _) => {
                quote!(#rt::from_shared(#rt::Vec::as_slice(#reference)))
            }
            RustType::Class(_, class, _) if !self.is_held_by_value(*class) => {
                return self.convert_class("share_object", owned, reference);
            }
            RustType::Class(_, class, _) if self.program.classes[class.0].kind == ClassKind::Class => {
                self.convert_class("object_in", owned, &quote!(#rt::from_shared(#reference)))
            }
            _ => quote!(#rt::from_shared(#reference)),
        };
        quote!(#rt::unowned(#pointer))
    }

    /// A reference that lets Rust read the holder behind `pointer`.
    pub(super) fn lend_views(
        &mut self,
        container: Container,
        element: &RustType,
        pointer: &TokenStream,
        crossing: &mut Crossing,
    ) -> TokenStream {
        let rt = self.rt.clone();
        let (views, viewer) = (self.named(&quote!(#rt::views()), crossing), self.viewer(element));
        let all = self.named(&quote!(#views.of_all(&*#pointer, #viewer)), crossing);
        if container == Container::Array { quote!(&#all[..]) } else { quote!(&*#all) }
    }

    fn viewer(&mut self, element: &RustType) -> TokenStream {
        let (rt, owned) = (self.rt.clone(), unwrapped(element));
        let pointer = quote!(#rt::pointer(__element));
        let view = match owned {
            RustType::Container(_, _, inner) if inner.is_own() => {
                let viewer = self.viewer(inner);
                quote!(__views.of_all(&*#pointer, #viewer))
            }
            RustType::Container(_, container, inner) if !inner.is_verbatim() => {
                let copy = self.copy_contents(*container, inner, &quote!(&*#pointer), Side::Rust);
                quote!(__views.keep(#copy))
            }
            RustType::Container(_, Container::Array, _) => quote!(#rt::vec_view(&*#pointer)),
            RustType::Class(_, class, _) => {
                let object =
                    if self.is_held_by_value(*class) { pointer } else { quote!(#rt::from_shared(__element)) };
                let instance = self.convert_class("struct_around", owned, &object);
                quote!(#rt::snapshot(&*#instance))
            }
            _ => quote!(#rt::snapshot(&*#pointer)),
        };
        quote!(|__views, __element| #view)
    }
}
