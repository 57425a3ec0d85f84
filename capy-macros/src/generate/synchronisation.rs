//! The primitives of channels, mutexes and atomics.

use super::Generator;
use super::values::Value;
use capy_core::calculus::{AtomicOp, Builtin};
use capy_core::instances::Repr;
use proc_macro2::TokenStream;
use quote::quote;

impl Generator<'_> {
    pub fn synchronisation(&mut self, builtin: Builtin, types: &[Repr], args: &[Value]) -> TokenStream {
        let rt = self.rt.clone();
        match builtin {
            Builtin::NewChannel => {
                let (channel, message) =
                    (self.runtime_call("new_channel", None, args), self.rust_type(types[0]));
                quote!(#rt::identity::<#rt::Channel<#message>>(#channel))
            }
            Builtin::Send => {
                let (channel, message) = (self.reference(&args[0]), self.owned(&args[1]));
                self.call_at_end("send", &[&channel, &message])
            }
            Builtin::Receive => {
                let (channel, slot) = (self.reference(&args[0]), self.pointer(&args[1]));
                self.call_here("receive", &[&channel, &slot])
            }
            Builtin::Close => {
                let channel = self.reference(&args[0]);
                quote!(#rt::Channel::close(#channel))
            }
            Builtin::NewMutex => {
                let value = self.owned(&args[0]);
                quote!(#rt::Mutex::new(#value))
            }
            Builtin::Lock => self.lock(types[0], &args[0], &args[1]),
            Builtin::Atomic(op, _) => self.atomic(op, args),
            _ => unreachable!("no other primitive synchronises"),
        }
    }

    fn lock(&mut self, content: Repr, mutex: &Value, work: &Value) -> TokenStream {
        let (mutex, name, rt) = (self.reference(mutex), self.local(), self.rt.clone());
        let mut body = self.apply(work, &[Value::behind(&name, content)]);
        if self.options.monitor {
            body = quote!(#rt::watch_acquire(); #body; #rt::watch_release());
        }
        self.call_here("lock", &[&mutex, &quote!(|#name| { #body })])
    }

    fn atomic(&mut self, op: AtomicOp, args: &[Value]) -> TokenStream {
        let method = match op {
            AtomicOp::New => quote!(new),
            AtomicOp::Get => quote!(get),
            AtomicOp::Set => quote!(set),
            AtomicOp::Add => quote!(add),
            AtomicOp::CompareAndSet => quote!(compare_and_set),
        };
        let first = if op == AtomicOp::New { self.owned(&args[0]) } else { self.reference(&args[0]) };
        let rest: Vec<TokenStream> = args[1..].iter().map(|arg| self.owned(arg)).collect();
        let rt = &self.rt;
        quote!(#rt::Atomic::#method(#first, #(#rest),*))
    }
}
