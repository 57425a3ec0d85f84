//! `match`. Each arm is a block that tests one thing after another, and is left at the first that fails.

use super::Generator;
use super::enums::part;
use super::tokens::joined;
use super::values::{Code, Holding, Value};
use capy_core::calculus::{Arm, Pattern, Var};
use capy_core::instances::Repr;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

impl Generator<'_> {
    pub fn matching(&mut self, subject: Var, arms: &[Arm], result: Repr) -> TokenStream {
        let (name, whole) = (self.local(), self.fresh_label());
        let Code { tokens, repr, .. } = self.code(&self.value(subject));
        let (subject, mut blocks) = (Value::behind(&name, repr), Vec::new());
        for Arm { pattern, guard, body } in arms {
            let (label, mut tests) = (self.fresh_label(), Vec::new());
            self.test(pattern, &subject, &quote!(break #label), &mut tests);
            if let Some(guard) = guard {
                let guard = self.block(guard);
                tests.push(quote!(if !{ #guard } { break #label }));
            }
            let (tests, body) = (joined(tests), self.block(body));
            blocks.push(quote!(#label: { #tests break #whole ({ #body }) }));
        }
        let (rt, blocks, unmatched) = (&self.rt, joined(blocks), self.call_here("unmatched", &[]));
        let result = self.rust_type(result);
        quote!((#whole: { let #name = &(#tokens); #blocks #rt::identity::<#result>(#unmatched) }))
    }

    /// Adds statements that bind the pattern's variables, or that `fail`. `value` is a place.
    fn test(&mut self, pattern: &Pattern, value: &Value, fail: &TokenStream, out: &mut Vec<TokenStream>) {
        let (rt, Code { tokens: place, repr, .. }) = (self.rt.clone(), self.code(value));
        match pattern {
            Pattern::Any => {}
            Pattern::Bind(var, inner) => {
                self.test(inner, value, fail, out);
                out.extend(self.bind_part(*var, &place, repr));
            }
            Pattern::Literal(literal) => {
                let literal = self.constant(literal);
                let literal = self.owned(&literal);
                out.push(quote!(if #place != (#literal) { #fail }));
            }
            Pattern::Tuple(parts) => {
                self.test_parts(parts, &self.reprs.parts(repr), &quote!(&#place), fail, out)
            }
            Pattern::Case(_, position, parts) => {
                let (variant, held) = (self.variant(repr, *position), self.local().into_token_stream());
                let path = &variant.path;
                out.push(quote!(let #path(#held) = &#place else { #fail };));
                self.test_parts(parts, &variant.fields, &self.opened(&variant, &held), fail, out);
            }
            Pattern::Nil => out.push(quote!(if #rt::uncons(&#place).is_some() { #fail })),
            Pattern::Cons(head, tail) => {
                let (first, rest) = (self.local(), self.local());
                out.push(quote!(let #rt::Some((#first, #rest)) = #rt::uncons(&#place) else { #fail };));
                self.test(head, &Value::behind(first, self.reprs.parts(repr)[0]), fail, out);
                self.test(tail, &Value::behind(rest, repr), fail, out);
            }
            Pattern::Or(choices) => {
                let (any, mut blocks) = (self.fresh_label(), Vec::new());
                for choice in choices {
                    let (label, mut tests) = (self.fresh_label(), Vec::new());
                    self.test(choice, value, &quote!(break #label), &mut tests);
                    blocks.push(quote!(#label: { #(#tests)* break #any }));
                }
                out.push(quote!(#any: { #(#blocks)* #fail }));
            }
        }
    }

    fn test_parts(
        &mut self,
        patterns: &[Pattern],
        types: &[Repr],
        tuple: &TokenStream,
        fail: &TokenStream,
        out: &mut Vec<TokenStream>,
    ) {
        for (index, (pattern, repr)) in patterns.iter().zip(types).enumerate() {
            self.test(pattern, &part(tuple, index, *repr), fail, out);
        }
    }

    fn bind_part(&mut self, var: Var, place: &TokenStream, repr: Repr) -> Option<TokenStream> {
        let name = self.local_for(var);
        let (value, tokens) = match self.usages.is_reference(var) && !self.reprs.is_copy(repr) {
            true => (Value::behind(&name, repr), quote!(&#place)),
            false => (
                Value::new(&name, repr, Holding::Owned),
                self.owned(&Value::new(place, repr, Holding::Place)),
            ),
        };
        self.frame.scope.insert(var, value);
        (!self.usages.is_unused(var)).then(|| quote!(let #name = #tokens;))
    }
}
