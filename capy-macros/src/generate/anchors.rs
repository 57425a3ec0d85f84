//! rustc finds the functions to compile by recursion, and a chain of thousands of calls overflows its stack.
//! So in a large block each entry first names a sample of the functions, which cuts the chains short.

use super::{Frame, Generator, Generics};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// A block with fewer statements has no chain that is too long.
const LARGE_BLOCK: usize = 2_000;

const SAMPLE_EVERY: usize = 64;

impl Generator<'_> {
    fn anchor(&self) -> Option<Ident> {
        (self.definitions.statement_count >= LARGE_BLOCK).then(|| format_ident!("anchor"))
    }

    pub fn call_anchor(&self) -> Option<TokenStream> {
        let holder = &self.holder;
        self.anchor().map(|anchor| quote!(#holder::#anchor();))
    }

    /// Considers the function that was just written.
    pub fn sample(&mut self, name: &Ident) {
        if self.functions.len().is_multiple_of(SAMPLE_EVERY) && self.frame.generics == Generics::default() {
            self.anchored.push(name.clone());
        }
    }

    pub fn write_anchor(&mut self) {
        let Some(anchor) = self.anchor() else { return };
        let (rt, holder, callees_first) = (&self.rt, &self.holder, self.anchored.iter().rev());
        let names = quote!(#(#rt::black_box(#holder::#callees_first as *const ());)*);
        let body = quote!(if #rt::black_box(false) { #names });
        self.frame = Frame::default();
        self.write_function(&anchor, &[], &quote!(()), body);
    }
}
