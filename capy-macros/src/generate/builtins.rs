//! The prelude's primitives.

use super::Generator;
use super::captures::Occasion;
use super::values::{Code, Holding, Value};
use capy_core::calculus::{Builtin, Sequence};
use capy_core::instances::{Kind, Repr};
use proc_macro2::TokenStream;
use quote::quote;

/// Whether the primitive's code gives the contents of a new object, which still need a place.
pub fn makes_contents(builtin: Builtin) -> bool {
    matches!(builtin, Builtin::Fill | Builtin::Reserve | Builtin::NewSlot | Builtin::NewArena)
}

impl Generator<'_> {
    pub fn builtin(&mut self, builtin: Builtin, types: &[Repr], args: &[Value], repr: Repr) -> Code {
        if let Builtin::Get(sequence) = builtin {
            let function = match sequence {
                Sequence::Array => "element",
                Sequence::Buffer => "buffer_element",
                Sequence::Set => "set_element",
            };
            let pointer = self.on_pointer(function, args);
            return Code { tokens: quote!((*#pointer)), repr, holding: Holding::Place };
        }
        let mut tokens = self.primitive(builtin, types, args);
        if makes_contents(builtin) {
            tokens = self.on_heap(repr, &tokens);
        }
        Code { tokens, repr, holding: Holding::Owned }
    }

    /// A method may stand on a later line than its receiver.
    pub fn call_at_end(&self, function: &str, args: &[&TokenStream]) -> TokenStream {
        self.call_at(self.interface.source.last(self.span), function, args)
    }

    /// Passes the receiver, if there is one, and then each of `rest` by value.
    pub fn runtime_call(&mut self, function: &str, this: Option<TokenStream>, rest: &[Value]) -> TokenStream {
        let args: Vec<TokenStream> = this.into_iter().chain(rest.iter().map(|arg| self.owned(arg))).collect();
        self.call_here(function, &args.iter().collect::<Vec<_>>())
    }

    fn on_pointer(&mut self, function: &str, args: &[Value]) -> TokenStream {
        let this = self.pointer(&args[0]);
        self.runtime_call(function, Some(this), &args[1..])
    }

    fn on_reference(&mut self, function: &str, this: &Value) -> TokenStream {
        let this = self.reference(this);
        self.call_here(function, &[&this])
    }

    pub fn elements(&mut self, sequence: Sequence, this: &Value) -> TokenStream {
        let (this, rt) = (self.pointer(this), &self.rt);
        match sequence {
            Sequence::Array => this,
            Sequence::Buffer => quote!(#rt::elements(#this)),
            Sequence::Set => quote!(#rt::keys(#this)),
        }
    }

    /// Where Rust chooses a part of the key's type, only the set knows how to compare it.
    fn on_set(&mut self, function: &str, key: Repr, set: &Value, argument: &TokenStream) -> TokenStream {
        let (rt, set) = (self.rt.clone(), self.pointer(set));
        let rules = (self.reprs.params(key) == 0).then(|| self.rules(key));
        let rules = rules.map_or_else(|| quote!(#rt::None), |rules| quote!(#rt::Some(#rules)));
        self.call_here(function, &[&set, argument, &rules])
    }

    pub fn primitive(&mut self, builtin: Builtin, types: &[Repr], args: &[Value]) -> TokenStream {
        let rt = self.rt.clone();
        match builtin {
            Builtin::ToString if types[0] == Repr::TEXT => self.owned(&args[0]),
            Builtin::ToString if types[0] == Repr::INT => self.runtime_call("int_text", None, args),
            Builtin::ToString if types[0] == Repr::CHAR => self.runtime_call("char_text", None, args),
            Builtin::Println | Builtin::ToString => {
                let (value, printer) = (self.reference(&args[0]), self.printer(types[0]));
                self.call_here(
                    if builtin == Builtin::Println { "println" } else { "to_text" },
                    &[&value, &printer],
                )
            }
            Builtin::Scalar(scalar) => self.scalar(scalar, args),
            Builtin::Print => self.on_reference("print", &args[0]),
            Builtin::Panic => self.on_reference("panic", &args[0]),
            Builtin::Reserve => {
                let (size, element) = (self.runtime_call("reserve", None, args), self.rust_type(types[0]));
                quote!(#rt::identity::<#rt::Vec<#element>>(#size))
            }
            Builtin::Spawn => {
                let task = match &args[0] {
                    Value::Known(known) => self.boxed(known, Occasion::Spawn).tokens,
                    task => self.owned(task),
                };
                self.call_here("spawn", &[&task])
            }
            Builtin::Fill => self.runtime_call("fill", None, args),
            Builtin::ToArray => self.runtime_call("to_array", None, args),
            Builtin::Cons => self.runtime_call("cons", None, args),
            Builtin::JoinThread => self.on_reference("join", &args[0]),
            Builtin::Find | Builtin::Insert => {
                let key = self.reference(&args[1]);
                self.on_set(
                    if builtin == Builtin::Find { "set_find" } else { "set_insert" },
                    types[0],
                    &args[0],
                    &key,
                )
            }
            Builtin::RemoveAt => {
                let position = self.owned(&args[1]);
                self.on_set("set_remove", types[0], &args[0], &position)
            }
            Builtin::Set(Sequence::Array) => self.on_pointer("set", args),
            Builtin::Set(Sequence::Buffer) => self.on_pointer("buffer_set", args),
            Builtin::Swap => self.on_pointer("swap", args),
            Builtin::Push => self.on_pointer("push", args),
            Builtin::Clear(Sequence::Buffer) => self.on_pointer("clear", args),
            Builtin::Clear(Sequence::Set) => self.on_pointer("set_clear", args),
            // Their receiver is a `Nothing`.
            Builtin::Set(Sequence::Set) | Builtin::Clear(Sequence::Array) => quote!(#rt::unreachable::<()>()),
            Builtin::Pop => {
                let this = self.pointer(&args[0]);
                self.call_at_end("pop", &[&this])
            }
            Builtin::Size(sequence) => {
                let elements = self.elements(sequence, &args[0]);
                quote!(#rt::size(#elements))
            }
            Builtin::ToBuffer => self.runtime_call("to_buffer", None, args),
            Builtin::TakeLast => self.runtime_call("take_last", None, args),
            Builtin::NewSlot => {
                let content = self.rust_type(types[0]);
                quote!(#rt::None::<#content>)
            }
            Builtin::Put => self.on_pointer("put", args),
            Builtin::Take => self.on_pointer("take_out", args),
            Builtin::NewArena => quote!(#rt::new_arena()),
            Builtin::NewChannel
            | Builtin::Send
            | Builtin::Receive
            | Builtin::Close
            | Builtin::NewMutex
            | Builtin::Lock
            | Builtin::Atomic(..) => self.synchronisation(builtin, types, args),
            Builtin::AsArray => self.lend_as_array(types, args),
            Builtin::SplitAt => self.split_at(types, args),
            Builtin::Get(_) => unreachable!("`builtin` gives the element's place"),
        }
    }

    fn lend_as_array(&mut self, types: &[Repr], args: &[Value]) -> TokenStream {
        let (name, array) = (self.local(), self.reprs.compose(Kind::Array, types.to_vec()));
        let (elements, holding) = match self.options.monitor {
            true => (self.on_reference("watched_elements", &args[0]), Holding::Place),
            false => (self.on_pointer("lend_elements", &args[..1]), Holding::Pointer),
        };
        let call = self.apply(&args[1], &[Value::new(&name, array, holding)]);
        quote!({ let #name = #elements; #call })
    }

    fn split_at(&mut self, types: &[Repr], args: &[Value]) -> TokenStream {
        let (first, second, array) =
            (self.local(), self.local(), self.reprs.compose(Kind::Array, types.to_vec()));
        let (this, function, holding) = match self.options.monitor {
            true => (self.reference(&args[0]), "watched_split", Holding::Place),
            false => (self.pointer(&args[0]), "split", Holding::Pointer),
        };
        let halves = self.runtime_call(function, Some(this), &args[1..2]);
        let call = self.apply(&args[2], &[&first, &second].map(|half| Value::new(half, array, holding)));
        quote!({ let (#first, #second) = #halves; #call })
    }
}
