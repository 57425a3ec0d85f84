//! From Capybara's values to Rust's. The callee's lock keeps each `&mut` apart from all else in the call.

use super::Crossing;
use crate::generate::Generator;
use crate::generate::values::{Holding, Value};
use capy_core::boundary::{Container, Passing, RustClosure, RustType, Side};
use capy_core::calculus::{ClassId, ClassKind};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

fn borrowed(passing: Passing, pointer: &TokenStream) -> TokenStream {
    if passing == Passing::Shared { quote!(&*#pointer) } else { quote!(&mut *#pointer) }
}

impl Generator<'_> {
    pub(super) fn outward(&mut self, ty: &RustType, value: &Value, crossing: &mut Crossing) -> TokenStream {
        let mutable_passing = match ty {
            RustType::Class(passing, class, _) if self.program.classes[class.0].mutable => Some(*passing),
            RustType::Container(passing, ..) => Some(*passing),
            _ => None,
        };
        if let Some(passing) = mutable_passing.filter(|_| self.options.monitor) {
            crossing.prelude.extend(self.watch_whole(value, passing != Passing::Shared));
        }
        match ty {
            _ if ty.is_verbatim() => self.owned(value),
            RustType::String(Passing::Shared) => {
                let (text, rt) = (self.reference(value), &self.rt);
                quote!(#rt::as_str(#text))
            }
            RustType::String(Passing::Owned) if matches!(value, Value::Code(code) if code.holding == Holding::Owned) =>
            {
                let (text, rt) = (self.owned(value), &self.rt);
                quote!(#rt::into_string(#text))
            }
            RustType::Tuple(types) => {
                let (tuple, mut parts) = (self.code(value).tokens, Vec::new());
                for (index, ty) in types.iter().enumerate() {
                    let index = syn::Index::from(index);
                    let part = Value::new(quote!((#tuple).#index), self.repr_for(ty), Holding::Place);
                    parts.push(self.outward(ty, &part, crossing));
                }
                quote!((#(#parts,)*))
            }
            RustType::Container(Passing::Owned, container, element) => {
                let handle = self.reference(value);
                let contents = self.call_here(
                    if *container == Container::Array { "take_array" } else { "take" },
                    &[&handle],
                );
                if element.is_verbatim() {
                    return contents;
                }
                if element.is_own() {
                    return self.move_elements(element, &contents, Side::Rust);
                }
                let contents = self.named(&contents, crossing);
                self.copy_contents(*container, element, &quote!(&#contents), Side::Rust)
            }
            RustType::Container(_, container, element) if element.is_own() => {
                let pointer = self.pointer(value);
                self.lend_views(*container, element, &pointer, crossing)
            }
            RustType::Container(passing, _, element) => {
                let pointer = self.pointer(value);
                let pointer = if element.is_verbatim() {
                    pointer
                } else {
                    self.lend_copy(ty, &pointer, Side::Rust, crossing)
                };
                borrowed(*passing, &pointer)
            }
            RustType::Class(Passing::Owned, class, _) => self.object_for_rust(ty, *class, value),
            RustType::Class(passing, class, _) => {
                let rt = self.rt.clone();
                let pointer = match self.is_held_by_value(*class) {
                    true => self.pointer(value),
                    false => {
                        let handle = self.reference(value);
                        quote!(#rt::from_shared(#handle))
                    }
                };
                match self.program.classes[class.0].kind {
                    ClassKind::Extern(_) => borrowed(*passing, &pointer),
                    _ => borrowed(*passing, &self.convert_class("struct_around", ty, &pointer)),
                }
            }
            RustType::Closure(closure) => self.closure_for_rust(closure, value, crossing.nested),
            _ => {
                let reference = self.reference(value);
                let copy = self.copy_data(ty, &reference, Side::Rust);
                if matches!(ty, RustType::List(Passing::Shared, _)) { quote!(&#copy[..]) } else { copy }
            }
        }
    }

    fn object_for_rust(&mut self, ty: &RustType, class: ClassId, value: &Value) -> TokenStream {
        let object = if self.is_held_by_value(class) {
            let handle = self.reference(value);
            self.call_here("take", &[&handle])
        } else {
            self.owned(value)
        };
        if let ClassKind::Extern(_) = self.program.classes[class.0].kind {
            object
        } else {
            self.convert_class("seal", ty, &object)
        }
    }

    /// Its Rust type lets it be shared only if it does not write, and kept only if it owns what it uses.
    fn closure_for_rust(&mut self, closure: &RustClosure, value: &Value, nested: bool) -> TokenStream {
        let (rt, environment, mut parts) = (self.rt.clone(), self.local(), Vec::new());
        let form = self.store(value, &mut parts);
        let (callee, _) = self.load(&form, &quote!((*#rt::Unchecked::get(&#environment))));
        let (mut crossing, mut params, mut args) =
            (Crossing { prelude: TokenStream::new(), nested: true }, Vec::new(), Vec::new());
        for ty in &closure.signature.params {
            let (name, host) = (self.local(), self.host_type(ty));
            params.push(quote!(#name: #host));
            args.push(self.inward(ty, &name.into_token_stream(), &mut crossing));
        }
        let (call, result) = (self.apply(&callee, &args), self.host_type(&closure.signature.result));
        let body = self.return_to_rust(&closure.signature, &call, crossing);
        let adapter = quote!({
            let #environment = #rt::Unchecked::new((#(#parts,)*));
            move |#(#params),*| -> #result { #body }
        });
        match (nested, closure.owned, closure.writes) {
            (false, ..) => adapter,
            (true, true, _) => quote!(#rt::Box::new(#adapter) as _),
            (true, false, true) => quote!(&mut #adapter as _),
            (true, false, false) => quote!(&#adapter as _),
        }
    }
}
