//! Calls between Rust and Capybara. `inward` and `outward` convert their arguments and results.

mod data;
mod enums;
mod holders;
mod inward;
mod outward;

use super::allocation::Delivery;
use super::values::{Holding, Value};
use super::{Frame, Generator, Generics};
use crate::interface::Entry;
use capy_core::boundary::{self, Container, RustSignature, RustType, Side};
use capy_core::calculus::{Function, Shape, Type};
use capy_core::instances::{Kind, Repr};
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

/// What conversions need around one call.
#[derive(Default)]
struct Crossing {
    /// Statements whose variables must live until the call has ended.
    prelude: TokenStream,
    /// Whether the signature is a closure's, in which closures are `dyn`.
    nested: bool,
}

impl Generator<'_> {
    /// The body of an export, or of the function that an expression block calls.
    pub fn entry_body(&mut self, entry: &Entry<'_>) -> TokenStream {
        let function = entry.function;
        (self.frame, self.span) =
            (Frame { type_names: entry.generics.clone(), ..Frame::default() }, function.span);
        let types: Vec<Repr> =
            (0..entry.generics.len()).map(|index| self.reprs.intern(Kind::Param(index))).collect();
        self.frame.types =
            function.signature.types.iter().map(|param| param.var).zip(types.iter().copied()).collect();
        let (mut crossing, mut args, mut callbacks) = (Crossing::default(), Vec::new(), Vec::new());
        for (name, ty) in entry.params.iter().zip(&entry.signature.params) {
            args.push(match ty {
                RustType::Closure(closure) if !closure.owned => {
                    let (repr, pointer) =
                        (self.repr_for(ty), self.lent_closure(ty, &name.to_token_stream(), &mut crossing));
                    callbacks.push(repr);
                    Value::new(pointer, repr, Holding::Callback(callbacks.len() - 1))
                }
                _ => self.inward(ty, &name.to_token_stream(), &mut crossing),
            });
        }
        let inferred = callbacks.iter().map(|_| quote!(_)).collect::<Vec<_>>();
        self.frame.generics = Generics { types: types.len(), callbacks: callbacks.into() };
        let Value::Known(callee) = self.known(function.var) else {
            unreachable!("`known` gives a known function")
        };
        let ((name, args), holder, generics) =
            (self.instance(Delivery::Value, &callee, &types, &args), &self.holder, &entry.generics);
        let call = quote!(#holder::#name::<#(#generics,)* #(#inferred),*>(#(#args),*));
        let body = self.return_to_rust(&entry.signature, &call, crossing);
        let anchor = self.call_anchor();
        quote!(unsafe { #anchor #body })
    }

    /// Makes the call of Capybara, and converts its result.
    fn return_to_rust(
        &mut self,
        signature: &RustSignature,
        call: &TokenStream,
        mut crossing: Crossing,
    ) -> TokenStream {
        let (rt, name) = (self.rt.clone(), self.local());
        let call = if self.options.monitor { quote!(#rt::watch_call(|| #call)) } else { call.clone() };
        crossing.prelude.extend(quote!(let #name = #call;));
        let result = Value::new(name, self.repr_for(&signature.result), Holding::Owned);
        let (result, prelude) = (self.outward(&signature.result, &result, &mut crossing), crossing.prelude);
        quote!(#prelude #result)
    }

    /// Converts the arguments, calls `callee`, and converts its result.
    fn call_rust(
        &mut self,
        signature: &RustSignature,
        callee: &TokenStream,
        args: &[Value],
        nested: bool,
    ) -> TokenStream {
        let (mut crossing, name) = (Crossing { prelude: TokenStream::new(), nested }, self.local());
        let args: Vec<_> =
            signature.params.iter().zip(args).map(|(ty, arg)| self.outward(ty, arg, &mut crossing)).collect();
        crossing.prelude.extend(quote!(let #name = #callee(#(#args),*);));
        let result = self.inward(&signature.result, &name.into_token_stream(), &mut crossing);
        let (result, prelude) = (self.owned(&result), crossing.prelude);
        quote!(#prelude #result)
    }

    pub fn extern_body(&mut self, function: &Function) -> TokenStream {
        let types: Vec<Repr> = self.frame.types.iter().map(|entry| entry.1).collect();
        let signature = boundary::rust_signature(self.program, &function.signature, Side::Rust);
        let args: Vec<Value> = function.signature.params.iter().map(|param| self.value(param.var)).collect();
        let (holder, name) = (self.holder.clone(), self.interface.extern_name(function.var));
        let types = self.rust_types(&types);
        self.span = function.span;
        self.call_rust(&signature, &quote!(#holder::#name::<#(#types),*>), &args, false)
    }

    /// The type that Rust sees, within a closure's signature.
    fn host_type(&self, ty: &RustType) -> TokenStream {
        let args: Vec<_> = self.frame.types.iter().map(|(var, repr)| (*var, self.rust_type(*repr))).collect();
        self.interface.rust_type(ty, &args, true)
    }

    /// Converts between an exported class's struct and what it holds, by the runtime's `function`.
    fn convert_class(&self, function: &str, ty: &RustType, value: &TokenStream) -> TokenStream {
        let RustType::Class(_, class, args) = ty else { unreachable!("the caller saw a class") };
        let args: Vec<TokenStream> = args.iter().map(|arg| self.host_type(arg)).collect();
        let (rt, function, link) =
            (&self.rt, format_ident!("{function}"), self.interface.link(*class, &args));
        quote!(#rt::#function::<#link>(#value))
    }

    /// What the struct of an exported class holds.
    pub fn sealed_type(&self, repr: Repr) -> TokenStream {
        match self.reprs.kind(repr) {
            Kind::Class(class) if self.is_held_by_value(*class) => self.pointee(repr),
            _ => self.rust_type(repr),
        }
    }

    /// The type that Capybara sees.
    fn repr_for(&mut self, ty: &RustType) -> Repr {
        let mut all =
            |types: &[RustType]| -> Vec<Repr> { types.iter().map(|ty| self.repr_for(ty)).collect() };
        let (kind, parts) = match ty {
            RustType::Unit => return Repr::UNIT,
            RustType::Bool => return Repr::BOOL,
            RustType::Number(number) => return Repr::number(*number),
            RustType::Char => return Repr::CHAR,
            RustType::Never | RustType::Invalid => return Repr::NEVER,
            RustType::Thread => return Repr::THREAD,
            RustType::String(_) => return Repr::TEXT,
            RustType::Param(var) => {
                return self.erase(&Type::pure(Shape::Var(*var)));
            }
            RustType::Tuple(parts) => (Kind::Tuple, all(parts)),
            RustType::List(_, element) => (Kind::List, vec![self.repr_for(element)]),
            RustType::Container(_, Container::Ref, element) => (Kind::Ref, vec![self.repr_for(element)]),
            RustType::Container(_, Container::Array, element) => (Kind::Array, vec![self.repr_for(element)]),
            RustType::Container(_, Container::Buffer, element) => {
                (Kind::Buffer, vec![self.repr_for(element)])
            }
            RustType::Boxed(inner) | RustType::Own(inner) => return self.repr_for(inner),
            RustType::Channel(message) => (Kind::Channel, vec![self.repr_for(message)]),
            RustType::Atomic(content) => (Kind::Atomic, vec![self.repr_for(content)]),
            RustType::Class(_, class, args) | RustType::Enum(_, class, args) => {
                let args = all(args);
                return self.reprs.class(self.program, *class, args);
            }
            RustType::Closure(closure) => {
                let mut parts = all(&closure.signature.params);
                parts.push(self.repr_for(&closure.signature.result));
                (Kind::Function, parts)
            }
        };
        self.reprs.compose(kind, parts)
    }
}
