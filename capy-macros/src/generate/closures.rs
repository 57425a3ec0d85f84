//! Functions as values.

use super::Generator;
use super::captures::Occasion;
use super::values::{Code, Holding, Known, Value};
use capy_core::instances::{Kind, Repr};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::rc::Rc;

impl Generator<'_> {
    /// Calls any function that has no type parameters.
    pub fn apply(&mut self, callee: &Value, args: &[Value]) -> TokenStream {
        let pointer = match callee {
            Value::Known(known) => return self.call_known(known, &[], args),
            Value::Code(Code { tokens, holding: Holding::Callback(_), .. }) => tokens.clone(),
            Value::Code(_) => self.pointer(callee),
        };
        let args: Vec<TokenStream> = args.iter().map(|arg| self.reference(arg)).collect();
        quote!((*#pointer)(#(#args),*))
    }

    /// Moves a known function to the heap, with copies of what it captures.
    pub fn boxed(&mut self, known: &Rc<Known<Value>>, occasion: Occasion) -> Code {
        let ty = self.definitions.function(known.function).function.ty();
        let repr = self.reprs.erase(self.program, &ty, &known.types);
        let mut parts = Vec::new();
        let form = self.store(&Value::Known(known.clone()), &mut parts);
        let environment = quote!((#(#parts,)*));
        let tokens = if let Kind::Polymorphic(_) = self.reprs.kind(repr) {
            self.polymorphic_instance(repr, form, &environment)
        } else {
            let name = self.local().into_token_stream();
            let (callee, _) = self.load(&form, &name);
            let closure = self.closure(repr, |this, args| this.apply(&callee, args));
            let (released, rt, pointee) = (self.released_with(known, occasion), &self.rt, self.pointee(repr));
            let handle = match released.is_empty() {
                true => self.closure_handle(repr, &closure),
                false => {
                    quote!(#rt::owning_closure::<_, #pointee, _>(#closure, |__pointer| __pointer, [#(#released),*]))
                }
            };
            quote!({ let #name = #environment; #handle })
        };
        Code { tokens, repr, holding: Holding::Owned }
    }

    /// A Rust closure with the signature that a handle of type `function` erases.
    pub fn closure(
        &mut self,
        function: Repr,
        body: impl FnOnce(&mut Self, &[Value]) -> TokenStream,
    ) -> TokenStream {
        let parts = self.reprs.parts(function);
        let (result, params) = parts.split_last().expect("a function has a result");
        let names: Vec<_> = params.iter().map(|_| self.local()).collect();
        let args: Vec<Value> =
            names.iter().zip(params).map(|(name, repr)| Value::behind(name, *repr)).collect();
        let (body, types, result) = (body(self, &args), self.rust_types(params), self.rust_type(*result));
        quote!(move |#(#names: &#types),*| -> #result { #body })
    }

    pub fn closure_handle(&self, repr: Repr, closure: &TokenStream) -> TokenStream {
        let (rt, pointee) = (&self.rt, self.pointee(repr));
        quote!(#rt::closure::<_, #pointee>(#closure, |__pointer| __pointer))
    }
}
