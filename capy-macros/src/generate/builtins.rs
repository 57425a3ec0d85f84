//! The prelude's primitives. A callback that is known is called directly from the runtime's loop.

use super::Generator;
use super::captures::Occasion;
use super::values::{Code, Holding, Value};
use capy_core::calculus::{Builtin, Sequence};
use capy_core::instances::{Kind, Repr};
use proc_macro2::TokenStream;
use quote::quote;

impl Generator<'_> {
    pub fn builtin(&mut self, builtin: Builtin, types: &[Repr], args: &[Value], repr: Repr) -> Code {
        let pointer = match builtin {
            Builtin::Get(sequence) => {
                let (this, index) = (self.pointer(&args[0]), self.owned(&args[1]));
                self.call_here(
                    if sequence == Sequence::Array { "element" } else { "buffer_element" },
                    &[&this, &index],
                )
            }
            Builtin::Head | Builtin::Tail => {
                let this = self.reference(&args[0]);
                self.call_at_end(if builtin == Builtin::Head { "head" } else { "tail" }, &this)
            }
            Builtin::Fill | Builtin::Tabulate => {
                let contents = self.primitive(builtin, types, args);
                return Code { tokens: self.on_heap(repr, &contents), repr, holding: Holding::Owned };
            }
            _ => return Code { tokens: self.primitive(builtin, types, args), repr, holding: Holding::Owned },
        };
        Code { tokens: quote!((*#pointer)), repr, holding: Holding::Place }
    }

    /// A method may stand on a later line than its receiver.
    fn call_at_end(&self, function: &str, this: &TokenStream) -> TokenStream {
        self.call_at(self.interface.source.last(self.span), function, &[this])
    }

    /// Passes the receiver, if there is one, and then each of `rest` by value.
    fn runtime_call(&mut self, function: &str, this: Option<TokenStream>, rest: &[Value]) -> TokenStream {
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

    fn elements(&mut self, sequence: Sequence, this: &Value) -> TokenStream {
        let (this, rt) = (self.pointer(this), &self.rt);
        if sequence == Sequence::Array { this } else { quote!(#rt::elements(#this)) }
    }

    pub fn primitive(&mut self, builtin: Builtin, types: &[Repr], args: &[Value]) -> TokenStream {
        let rt = self.rt.clone();
        match builtin {
            Builtin::ToString if types[0] == Repr::TEXT => self.owned(&args[0]),
            Builtin::ToString if types[0] == Repr::INT => self.runtime_call("int_text", None, args),
            Builtin::Println | Builtin::ToString => {
                let (value, printer) = (self.reference(&args[0]), self.printer(types[0]));
                self.call_here(
                    if builtin == Builtin::Println { "println" } else { "to_text" },
                    &[&value, &printer],
                )
            }
            Builtin::IntToDouble | Builtin::DoubleToInt => {
                let target =
                    self.rust_type(if builtin == Builtin::IntToDouble { Repr::DOUBLE } else { Repr::INT });
                let value = self.owned(&args[0]);
                quote!(((#value) as #target))
            }
            Builtin::Assert => self.runtime_call("assert", None, args),
            Builtin::Unimplemented => self.runtime_call("unimplemented", None, args),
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
            Builtin::StringSize => self.on_reference("text_size", &args[0]),
            Builtin::StringToInt => self.on_reference("parse_int", &args[0]),
            Builtin::StringToDouble => self.on_reference("parse_double", &args[0]),
            Builtin::IsEmpty => self.on_reference("is_empty", &args[0]),
            Builtin::ListSize => self.on_reference("list_size", &args[0]),
            Builtin::Reverse => self.on_reference("reverse", &args[0]),
            Builtin::Set(Sequence::Array) => self.on_pointer("set", args),
            Builtin::Set(Sequence::Buffer) => self.on_pointer("buffer_set", args),
            Builtin::Swap => self.on_pointer("swap", args),
            Builtin::Push => self.on_pointer("push", args),
            Builtin::Clear => self.on_pointer("clear", args),
            Builtin::Pop => {
                let this = self.pointer(&args[0]);
                self.call_at_end("pop", &this)
            }
            Builtin::Size(sequence) => {
                let elements = self.elements(sequence, &args[0]);
                quote!(#rt::size(#elements))
            }
            Builtin::ToList(sequence) => {
                let elements = self.elements(sequence, &args[0]);
                quote!(#rt::list_of(&*#elements, #rt::share))
            }
            _ => self.higher_order(builtin, types, args),
        }
    }

    /// A Rust closure that passes an element, which it gets by reference, to `callback`.
    fn on_element(&mut self, callback: &Value, element: Repr) -> TokenStream {
        let name = self.local();
        let call = self.apply(callback, &[Value::behind(&name, element)]);
        quote!(|#name| #call)
    }

    fn higher_order(&mut self, builtin: Builtin, types: &[Repr], args: &[Value]) -> TokenStream {
        let (rt, first, second) = (self.rt.clone(), self.local(), self.local());
        match builtin {
            Builtin::RunParallel => {
                let (left, right) = (self.apply(&args[0], &[]), self.apply(&args[1], &[]));
                let left_forks =
                    matches!(&args[0], Value::Known(known) if self.definitions.forks(known.function));
                let both = self.par(left_forks, &quote!(|| #left), &quote!(|| #right));
                quote!({ #both; })
            }
            Builtin::Tabulate => {
                let (size, index) = (self.owned(&args[0]), Value::new(&first, Repr::INT, Holding::Owned));
                let element = self.apply(&args[1], &[index]);
                self.call_here("tabulate", &[&size, &quote!(|#first| #element)])
            }
            Builtin::Foreach(sequence) => {
                let (elements, visit) =
                    (self.elements(sequence, &args[0]), self.on_element(&args[1], types[0]));
                quote!(#rt::foreach(#elements, #visit))
            }
            Builtin::ListForeach | Builtin::Map => {
                let (list, visit) = (self.reference(&args[0]), self.on_element(&args[1], types[0]));
                self.call_here(if builtin == Builtin::Map { "map" } else { "list_foreach" }, &[&list, &visit])
            }
            Builtin::FoldLeft => {
                let (list, start) = (self.reference(&args[0]), self.owned(&args[1]));
                let step = self.apply(
                    &args[2],
                    &[Value::new(&first, types[1], Holding::Place), Value::behind(&second, types[0])],
                );
                quote!(#rt::fold_left(#list, #start, |#first, #second| #step))
            }
            Builtin::SplitAt => {
                let array = self.reprs.compose(Kind::Array, types.to_vec());
                let (this, function, holding) = match self.options.monitor {
                    true => (self.reference(&args[0]), "watched_split", Holding::Place),
                    false => (self.pointer(&args[0]), "split", Holding::Pointer),
                };
                let halves = self.runtime_call(function, Some(this), &args[1..2]);
                let call =
                    self.apply(&args[2], &[&first, &second].map(|half| Value::new(half, array, holding)));
                quote!({ let (#first, #second) = #halves; #call })
            }
            _ => unreachable!("`builtin` and `primitive` cover the primitives without a callback"),
        }
    }
}
