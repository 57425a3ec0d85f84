//! A printer for each type. Only a pure value is ever printed, so an object that is followed is frozen.

use super::Generator;
use capy_core::instances::{Kind, Repr};
use proc_macro2::TokenStream;
use quote::quote;

impl Generator<'_> {
    /// A closure that takes the string to append to, and a reference to the value.
    pub fn printer(&self, repr: Repr) -> TokenStream {
        let print = self.print(repr, &quote!(__value));
        quote!(|__out, __value| #print)
    }

    /// Appends the value behind the reference `value` to `__out`.
    pub fn print(&self, repr: Repr, value: &TokenStream) -> TokenStream {
        let (rt, parts) = (&self.rt, self.reprs.parts(repr));
        let text = |text: &str| quote!(#rt::show_str(__out, #text));
        let pointee = || quote!(&*#rt::pointer(#value));
        match self.reprs.kind(repr) {
            _ if self.reprs.is_oversized(repr) => TokenStream::new(),
            Kind::Unit => text("()"),
            Kind::Bool | Kind::Int | Kind::Never => quote!(#rt::show_scalar(__out, #value)),
            Kind::Double => quote!(#rt::show_double(__out, #value)),
            Kind::Text => quote!(#rt::show_str(__out, #rt::as_str(#value))),
            Kind::Thread => text("<thread>"),
            Kind::Function | Kind::Polymorphic(_) | Kind::Bound(_) => text("<function>"),
            Kind::Class(class) | Kind::Extern(class) => text(&self.program.classes[class.0].name.text),
            Kind::Trait(_) => quote!(#rt::show_str(__out, #rt::class_name(#value))),
            Kind::Param(_) => quote!(#rt::show_foreign(__out, #value)),
            Kind::Any => quote!((*#rt::pointer(#value))(__out)),
            Kind::Tuple => {
                let each = parts.iter().enumerate().map(|(index, part)| {
                    let (before, index) = (text(if index == 0 { "(" } else { "," }), syn::Index::from(index));
                    let print = self.print(*part, &quote!(&(#value).#index));
                    quote!(#before; #print;)
                });
                let close = text(")");
                quote!({ #(#each)* #close })
            }
            Kind::List => {
                let printer = self.printer(parts[0]);
                quote!(#rt::show_list(__out, #value, #printer))
            }
            Kind::Ref => {
                let (open, print, close) = (text("Ref("), self.print(parts[0], &pointee()), text(")"));
                quote!({ #open; #print; #close })
            }
            kind @ (Kind::Array | Kind::Buffer) => {
                let name = if *kind == Kind::Array { "Array" } else { "Buffer" };
                let (elements, printer) = (pointee(), self.printer(parts[0]));
                quote!(#rt::show_slice(__out, #name, #elements, #printer))
            }
        }
    }
}
