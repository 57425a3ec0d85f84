//! `match`. Each arm is a block that tests one thing after another, and is left at the first that fails.

use super::Generator;
use super::enums::part;
use super::tokens::joined;
use super::values::{Code, Holding, Value};
use capy_core::calculus::{Arm, Pattern, Var};
use capy_core::instances::Repr;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

#[derive(Default)]
struct Tests {
    code: Vec<TokenStream>,
    /// The variable that is all of the arm's body, and so can stay in the subject.
    picked: Option<Var>,
}

impl Generator<'_> {
    pub fn matching(&mut self, subject: Var, arms: &[Arm], result: Repr) -> TokenStream {
        self.arms(subject, arms, &self.rust_type(result), |this, arm| this.block(&arm.body))
    }

    /// For arms that only pick out a part of the subject: a pointer to that part.
    pub fn picking(&mut self, subject: Var, arms: &[Arm], part: Repr) -> TokenStream {
        let (rt, part) = (self.rt.clone(), self.rust_type(part));
        self.arms(subject, arms, &quote!(*const #part), |this, arm| match this.definitions.picked(arm) {
            Some(var) => {
                let place = this.code(&this.value(var)).tokens;
                quote!(&raw const #place)
            }
            None => {
                let panic = this.block(&arm.body);
                quote!(let _ = { #panic }; #rt::unreachable::<*const #part>())
            }
        })
    }

    fn arms(
        &mut self,
        subject: Var,
        arms: &[Arm],
        result: &TokenStream,
        mut body: impl FnMut(&mut Self, &Arm) -> TokenStream,
    ) -> TokenStream {
        let (name, whole) = (self.local(), self.fresh_label());
        let Code { tokens, repr, .. } = self.code(&self.value(subject));
        let (subject, mut blocks) = (Value::behind(&name, repr), Vec::new());
        for arm in arms {
            let (label, mut tests) =
                (self.fresh_label(), Tests { code: Vec::new(), picked: self.definitions.picked(arm) });
            self.test(&arm.pattern, &subject, &quote!(break #label), &mut tests);
            if let Some(guard) = &arm.guard {
                let guard = self.block(guard);
                tests.code.push(quote!(if !{ #guard } { break #label }));
            }
            let (tests, body) = (joined(tests.code), body(self, arm));
            blocks.push(quote!(#label: { #tests break #whole ({ #body }) }));
        }
        let (rt, blocks, unmatched) = (&self.rt, joined(blocks), self.call_here("unmatched", &[]));
        quote!((#whole: { let #name = &(#tokens); #blocks #rt::identity::<#result>(#unmatched) }))
    }

    /// Adds statements that bind the pattern's variables, or that `fail`. `value` is a place.
    fn test(&mut self, pattern: &Pattern, value: &Value, fail: &TokenStream, out: &mut Tests) {
        let (rt, Code { tokens: place, repr, .. }) = (self.rt.clone(), self.code(value));
        match pattern {
            Pattern::Any => {}
            Pattern::Bind(var, inner) => {
                self.test(inner, value, fail, out);
                self.bind_part(*var, &place, repr, out);
            }
            Pattern::Literal(literal) => {
                let literal = self.constant(literal);
                let literal = self.owned(&literal);
                out.code.push(quote!(if #place != (#literal) { #fail }));
            }
            Pattern::Tuple(parts) => {
                self.test_parts(parts, &self.reprs.parts(repr), &quote!(&#place), fail, out)
            }
            Pattern::Case(_, position, parts) => {
                let (variant, held) = (self.variant(repr, *position), self.local().into_token_stream());
                let path = &variant.path;
                out.code.push(quote!(let #path(#held) = &#place else { #fail };));
                self.test_parts(parts, &variant.fields, &self.opened(&variant, &held), fail, out);
            }
            Pattern::Nil => out.code.push(quote!(if #rt::uncons(&#place).is_some() { #fail })),
            Pattern::Cons(head, tail) => {
                let (first, rest) = (self.local(), self.local());
                out.code.push(quote!(let #rt::Some((#first, #rest)) = #rt::uncons(&#place) else { #fail };));
                self.test(head, &Value::behind(first, self.reprs.parts(repr)[0]), fail, out);
                self.test(tail, &Value::behind(rest, repr), fail, out);
            }
            Pattern::Or(choices) => {
                let (any, mut blocks) = (self.fresh_label(), Vec::new());
                for choice in choices {
                    let (label, mut tests) = (self.fresh_label(), Tests::default());
                    self.test(choice, value, &quote!(break #label), &mut tests);
                    let tests = tests.code;
                    blocks.push(quote!(#label: { #(#tests)* break #any }));
                }
                out.code.push(quote!(#any: { #(#blocks)* #fail }));
            }
        }
    }

    fn test_parts(
        &mut self,
        patterns: &[Pattern],
        types: &[Repr],
        tuple: &TokenStream,
        fail: &TokenStream,
        out: &mut Tests,
    ) {
        for (index, (pattern, repr)) in patterns.iter().zip(types).enumerate() {
            self.test(pattern, &part(tuple, index, *repr), fail, out);
        }
    }

    fn bind_part(&mut self, var: Var, place: &TokenStream, repr: Repr, out: &mut Tests) {
        let name = self.local_for(var);
        let stays = out.picked == Some(var) || (self.usages.is_reference(var) && !self.reprs.is_copy(repr));
        let (value, tokens) = match stays {
            true => (Value::behind(&name, repr), quote!(&#place)),
            false => (
                Value::new(&name, repr, Holding::Owned),
                self.owned(&Value::new(place, repr, Holding::Place)),
            ),
        };
        self.frame.scope.insert(var, value);
        out.code.extend((!self.usages.is_unused(var)).then(|| quote!(let #name = #tokens;)));
    }
}
