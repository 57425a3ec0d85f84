//! Subtyping that changes how a value is represented.

use super::Generator;
use super::enums::part;
use super::helpers::{Helper, Parts};
use super::values::{Code, Holding, Value};
use capy_core::instances::{Kind, Repr};
use proc_macro2::TokenStream;
use quote::quote;

impl Generator<'_> {
    /// `marked` is the value's type with its marks.
    pub fn widen(&mut self, value: &Value, marked: Repr, target: Repr) -> TokenStream {
        let code = self.code(value);
        let (source, value) = (self.reprs.beneath(marked), Value::Code(code.clone()));
        let (from, to) = (self.reprs.parts(source), self.reprs.parts(target));
        let (rt, name) = (self.rt.clone(), self.local());
        match (self.reprs.kind(source), self.reprs.kind(target)) {
            _ if code.repr == target => self.owned(&value),
            (Kind::Trait(_), Kind::Trait(_)) => self.owned(&value),
            (Kind::Class(class), Kind::Trait(_)) => self.trait_instance(*class, source, &code),
            (Kind::Never, _) => self.never_reached(&code, target),
            (_, Kind::Any) => {
                let print =
                    if source == marked { self.print(source, &quote!(__value)) } else { self.print_hidden() };
                let held = self.owned(&value);
                let printer = quote!(move |__out: &mut #rt::String| { let __value = &#name; #print });
                let handle = self.closure_handle(Repr::ANY, &printer);
                quote!({ let #name = #held; #handle })
            }
            (Kind::List, Kind::List) => {
                let (list, element) = (
                    self.reference(&value),
                    self.widen(&Value::behind(&name, self.reprs.unmarked(from[0])), from[0], to[0]),
                );
                quote!(#rt::map(#list, |#name| #element))
            }
            (Kind::Enum(first), Kind::Enum(second)) if first == second => {
                let function =
                    self.helper(Helper::Widen(source, target), |this| this.rebuild(source, target));
                let value = self.reference(&value);
                quote!(#function(#value))
            }
            (Kind::Tuple, Kind::Tuple) if from.len() == to.len() => {
                let (tuple, mut parts) = (self.reference(&value), Vec::new());
                for (index, (from, to)) in from.iter().zip(to.iter()).enumerate() {
                    let index = syn::Index::from(index);
                    let part = Value::new(quote!(#name.#index), self.reprs.unmarked(*from), Holding::Place);
                    parts.push(self.widen(&part, *from, *to));
                }
                quote!(match #tuple { #name => (#(#parts,)*) })
            }
            // Where Rust chooses a type, code is also compiled for type arguments that only look possible.
            _ => self.never_reached(&code, target),
        }
    }

    fn rebuild(&mut self, source: Repr, target: Repr) -> Parts {
        let body = self.each_variant(source, &quote!(__value), |this, variant, tuple| {
            let (wider, mut parts) = (this.variant(target, variant.position).fields, Vec::new());
            for (index, (from, to)) in this.marked_fields(source, variant).into_iter().zip(wider).enumerate()
            {
                parts.push(this.widen(&part(tuple, index, variant.fields[index]), from, to));
            }
            parts.extend(this.carried_by(variant, tuple).iter().map(|carried| this.owned(carried)));
            this.assemble(target, variant.position, &parts)
        });
        let source = self.rust_type(source);
        Parts { params: vec![quote!(__value: &#source)], result: self.rust_type(target), body }
    }

    fn never_reached(&self, Code { tokens, .. }: &Code, target: Repr) -> TokenStream {
        let (rt, target) = (&self.rt, self.rust_type(target));
        quote!({ let _ = &(#tokens); #rt::unreachable::<#target>() })
    }
}
