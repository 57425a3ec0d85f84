//! The checks of `#![capy(monitor)]`. Under it every variable is a named handle, so a check can stand
//! before its statement.

use super::Generator;
use super::values::Value;
use capy_core::calculus::{Builtin, Call, Callee, NodeField, Path, Sequence, Term, Var};
use capy_core::instances::Kind;
use proc_macro2::TokenStream;
use quote::quote;

impl Generator<'_> {
    fn access(&self, writes: bool) -> TokenStream {
        let rt = &self.rt;
        if writes { quote!(#rt::Access::Write) } else { quote!(#rt::Access::Read) }
    }

    fn check(&self, function: &str, args: &[&TokenStream]) -> TokenStream {
        let call = self.call_here(function, args);
        quote!(#call;)
    }

    pub fn watch(&mut self, term: &Term) -> TokenStream {
        match term {
            Term::Read(cell) => self.watch_whole(&self.value(*cell), false),
            Term::Write(cell, _) => self.watch_whole(&self.value(*cell), true),
            Term::Select(path) => self.watch_path(path, false),
            Term::Assign(path, _) => self.watch_path(path, true),
            Term::SelectNode(place) => self.watch_node(place, false),
            Term::AssignNode(place, _) => self.watch_node(place, true),
            Term::NewNode(arena, ..) => self.watch_whole(&self.value(*arena), true),
            Term::Dealloc(object) if !self.is_enum(*object) => self.watch_consume(&self.value(*object)),
            Term::Call(call) => self.watch_call(call),
            _ => TokenStream::new(),
        }
    }

    pub fn watch_whole(&mut self, object: &Value, writes: bool) -> TokenStream {
        let (code, access) = (self.code(object), self.access(writes));
        let (handle, rt) = (self.object_handle(object), &self.rt);
        match self.reprs.kind(code.repr) {
            Kind::Array => self.check("watch_array", &[&handle, &quote!(#rt::None), &access]),
            _ => self.check("watch", &[&handle, &quote!(#rt::pointer(#handle)), &access]),
        }
    }

    pub fn watch_consume(&mut self, object: &Value) -> TokenStream {
        let handle = self.object_handle(object);
        self.check("watch_consume", &[&handle])
    }

    fn watch_path(&mut self, path: &Path, writes: bool) -> TokenStream {
        let (mut handle, mut checks) = (self.reference(&self.value(path.var)), TokenStream::new());
        for (position, field) in path.fields.iter().enumerate() {
            let (rt, index) = (&self.rt, syn::Index::from(field.index));
            let (place, access) = (
                quote!((*#rt::pointer(#handle)).#index),
                self.access(writes && position + 1 == path.fields.len()),
            );
            checks.extend(self.check("watch", &[&handle, &quote!(&raw mut #place), &access]));
            handle = quote!(&#place);
        }
        checks
    }

    fn watch_node(&mut self, place: &NodeField, writes: bool) -> TokenStream {
        // Of a copy, no operand is the last use of its variable.
        let (arena, field) = (self.reference(&self.value(place.arena)), self.node_field(&{ *place }));
        self.check("watch", &[&arena, &quote!(&raw mut #field), &self.access(writes)])
    }

    fn watch_elements(&mut self, array: Var, indices: &[Var], writes: bool) -> TokenStream {
        let (handle, access, rt) = (self.reference(&self.value(array)), self.access(writes), self.rt.clone());
        let indices: Vec<TokenStream> = indices.iter().map(|index| self.owned(&self.value(*index))).collect();
        indices
            .iter()
            .map(|index| self.check("watch_array", &[&handle, &quote!(#rt::Some(#index)), &access]))
            .collect()
    }

    fn watch_call(&mut self, Call { callee, args, .. }: &Call) -> TokenStream {
        let Callee::Builtin(builtin) = callee else { return TokenStream::new() };
        match builtin {
            Builtin::Get(Sequence::Array) => self.watch_elements(args[0], &args[1..], false),
            Builtin::Set(Sequence::Array) => self.watch_elements(args[0], &args[1..2], true),
            Builtin::Swap => self.watch_elements(args[0], &args[1..], true),
            Builtin::Size(Sequence::Array) | Builtin::SplitAt => {
                let handle = self.reference(&self.value(args[0]));
                self.check("watch_live", &[&handle])
            }
            Builtin::Get(_) | Builtin::Size(_) | Builtin::Find => {
                self.watch_whole(&self.value(args[0]), false)
            }
            Builtin::Set(_)
            | Builtin::Push
            | Builtin::Pop
            | Builtin::Clear(_)
            | Builtin::Insert
            | Builtin::RemoveAt
            | Builtin::AsArray
            | Builtin::ToBuffer
            | Builtin::TakeLast
            | Builtin::ToArray => self.watch_whole(&self.value(args[0]), true),
            Builtin::Send | Builtin::Spawn | Builtin::NewMutex => self.check("watch_release", &[]),
            Builtin::Receive => self.check("watch_acquire", &[]),
            _ => TokenStream::new(),
        }
    }
}
