//! From Rust's values to Capybara's. A reference becomes a pointer, which lives no longer than the call.

use super::Crossing;
use crate::generate::Generator;
use crate::generate::values::{Holding, Value};
use capy_core::boundary::{Container, Passing, RustType, Side};
use capy_core::calculus::{ClassId, ClassKind};
use proc_macro2::TokenStream;
use quote::quote;

impl Generator<'_> {
    /// Converts `given`, a variable or a part of one, which it may move from.
    pub(super) fn inward(&mut self, ty: &RustType, given: &TokenStream, crossing: &mut Crossing) -> Value {
        let (rt, repr) = (self.rt.clone(), self.repr_for(ty));
        let (tokens, holding) = match ty {
            _ if ty.is_verbatim() => return Value::new(given, repr, Holding::Owned),
            RustType::String(Passing::Owned) => (quote!(#rt::text(#given)), Holding::Owned),
            RustType::Tuple(types) => {
                let mut parts = Vec::new();
                for (index, ty) in types.iter().enumerate() {
                    let index = syn::Index::from(index);
                    let part = self.inward(ty, &quote!((#given).#index), crossing);
                    parts.push(self.owned(&part));
                }
                (quote!((#(#parts,)*)), Holding::Owned)
            }
            RustType::Container(Passing::Owned, container, element) => {
                let contents = match element.is_verbatim() {
                    true => given.clone(),
                    false if element.is_own() => self.move_elements(element, given, Side::Capybara),
                    false => self.copy_contents(*container, element, &quote!(&#given), Side::Capybara),
                };
                let keep = if *container == Container::Array { quote!(array) } else { quote!(alloc) };
                (quote!(#rt::#keep(#contents)), Holding::Owned)
            }
            RustType::Container(passing, container, element) => {
                let pointer = self.lent_pointer(*passing, given);
                let pointer = if element.is_verbatim() {
                    pointer
                } else if element.is_own() && *passing == Passing::Exclusive {
                    self.lodge(*container, element, &pointer, crossing)
                } else {
                    self.lend_copy(ty, &pointer, Side::Capybara, crossing)
                };
                (pointer, Holding::Pointer)
            }
            RustType::Class(Passing::Owned, class, _) => {
                (self.moved_object(ty, *class, given), Holding::Owned)
            }
            RustType::Class(passing, class, _) => {
                let pointer = self.lent_pointer(*passing, given);
                let object = || self.convert_class("object_in", ty, &pointer);
                match (self.program.classes[class.0].kind, self.is_held_by_value(*class)) {
                    (ClassKind::Extern(_), _) => (pointer, Holding::Pointer),
                    (_, true) => (object(), Holding::Pointer),
                    (_, false) => return Value::behind(self.named(&object(), crossing), repr),
                }
            }
            RustType::Closure(closure) if closure.owned => {
                let adapter = self.rust_closure(ty, given);
                (self.closure_handle(repr, &adapter), Holding::Owned)
            }
            RustType::Closure(_) => {
                let pointer = self.lent_closure(ty, given, crossing);
                (self.unsized_pointer(&pointer, repr), Holding::Pointer)
            }
            _ => (self.copy_data(ty, &quote!(&#given), Side::Capybara), Holding::Owned),
        };
        Value::new(self.named(&tokens, crossing), repr, holding)
    }

    fn lent_pointer(&self, passing: Passing, given: &TokenStream) -> TokenStream {
        let rt = &self.rt;
        if passing == Passing::Shared {
            quote!(#rt::from_shared(#given))
        } else {
            quote!(#rt::from_exclusive(#given))
        }
    }

    fn moved_object(&self, ty: &RustType, class: ClassId, given: &TokenStream) -> TokenStream {
        let rt = &self.rt;
        let unsealed = self.convert_class("unseal", ty, given);
        match self.program.classes[class.0].kind {
            ClassKind::Extern(_) => quote!(#rt::alloc(#given)),
            _ if self.is_held_by_value(class) => self.alloc_object(class, &unsealed),
            _ => unsealed,
        }
    }

    /// A pointer to the adapter of a closure that Rust lends.
    pub(super) fn lent_closure(
        &mut self,
        ty: &RustType,
        given: &TokenStream,
        crossing: &mut Crossing,
    ) -> TokenStream {
        let adapter = self.rust_closure(ty, given);
        let adapter = self.named(&adapter, crossing);
        self.named(&quote!(&raw mut #adapter), crossing)
    }

    /// Adapts a Rust closure to take Capybara's values.
    ///
    /// An `FnMut` is never entered twice at once: a call writes its capability, which no other side of a
    /// `par` and no argument of the call may then use.
    fn rust_closure(&mut self, ty: &RustType, given: &TokenStream) -> TokenStream {
        let RustType::Closure(closure) = ty else { unreachable!("the caller saw a closure") };
        let (rt, repr, name) = (self.rt.clone(), self.repr_for(ty), self.local());
        let borrow = if closure.writes { quote!(&mut) } else { quote!(&) };
        let callee = quote!((#borrow *#rt::Unchecked::get(&#name)));
        let adapter =
            self.closure(repr, |this, args| this.call_rust(&closure.signature, &callee, args, true));
        quote!({ let #name = #rt::Unchecked::new(#given); #adapter })
    }
}
