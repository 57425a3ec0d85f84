//! A long block as a chain of functions. Each ends by calling the next, so its locals outlive the rest.

use super::tokens::joined;
use super::values::Form;
use super::{Generator, Scope};
use crate::analysis::labels_left;
use capy_core::calculus::{Block, Statement, Var};
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashMap;
use std::mem;

struct Chunk {
    code: TokenStream,
    scope: Scope,
}

#[derive(Default)]
struct Chain {
    chunks: Vec<Chunk>,
    /// The chunk that defines each of the block's variables. The first stands for all that is outside.
    homes: FxHashMap<Var, usize>,
    slots: FxHashMap<Var, (usize, Form)>,
    /// What each chunk publishes before it calls the next.
    publications: FxHashMap<usize, Vec<TokenStream>>,
}

impl Generator<'_> {
    pub fn chunked_block(&mut self, block: &Block, chunks: &[&[Statement]]) -> TokenStream {
        let (mut chain, hoisted) = (Chain::default(), mem::take(&mut self.frame.hoisted));
        for (index, statements) in chunks.iter().enumerate() {
            let mut code = Vec::new();
            if index > 0 {
                code.extend(
                    self.usages.chunk_imports(statements).iter().map(|var| self.import(*var, &mut chain)),
                );
            }
            code.push(self.statements(statements, (index + 1 == chunks.len()).then_some(&block.value)));
            let scope = mem::take(&mut self.frame.scope);
            if index > 0 {
                scope.keys().for_each(|var| {
                    chain.homes.entry(*var).or_insert(index);
                });
            }
            chain.chunks.push(Chunk { code: joined(code), scope });
        }
        (self.frame.scope, self.frame.hoisted) = (mem::take(&mut chain.chunks[0].scope), hoisted);
        let result = self.erase(&block.ty.ty);
        let (rt, result, count) = (self.rt.clone(), self.rust_type(result), chain.slots.len());
        let labels = labels_left(&block.statements[chunks[0].len()..]);
        let (result, mut rest) = (self.outcome_type(&labels, &result), TokenStream::new());
        for (index, Chunk { code, .. }) in chain.chunks.iter().enumerate().skip(1).rev() {
            let (name, publications) =
                (self.fresh_name("chunk_"), chain.publications.remove(&index).map(joined));
            let code = if index + 1 == chunks.len() {
                quote!(#rt::Ok({ #code }))
            } else {
                quote!(#code #publications #rest)
            };
            self.functions.push(quote!(#[inline(never)]));
            self.write_function(&name, &[quote!(__slots: #rt::Slots)], &result, self.catching(&labels, code));
            let path = self.function_path(&name);
            rest = quote!(#path(__slots));
        }
        let rest = self.resuming(&labels, &rest);
        let (code, publications) = (&chain.chunks[0].code, chain.publications.remove(&0).map(joined));
        quote! {
            #code
            let mut __table = #rt::slot_table(#count);
            let __slots = #rt::slots(&mut __table);
            #publications
            #rest
        }
    }

    /// Brings `var` into the current scope from the chunk that defines it.
    fn import(&mut self, var: Var, chain: &mut Chain) -> TokenStream {
        let rt = self.rt.clone();
        if !chain.slots.contains_key(&var) {
            let (home, slot) = (chain.homes.get(&var).copied().unwrap_or(0), chain.slots.len());
            let (mut args, name) = (Vec::new(), self.local());
            let form = self.lend(&chain.chunks[home].scope[&var], &mut args);
            let publication = quote!(let #name = (#(#args,)*); #rt::publish(__slots, #slot, &#name););
            chain.publications.entry(home).or_default().push(publication);
            chain.slots.insert(var, (slot, form));
        }
        let ((slot, form), mut params) = (&chain.slots[&var], Vec::new());
        let value = self.receive(var, form, &mut params);
        self.frame.scope.insert(var, value);
        let (names, types): (Vec<_>, Vec<_>) = params.into_iter().unzip();
        quote!(let (#(#names,)*): (#(#types,)*) = #rt::fetch(__slots, #slot);)
    }
}
