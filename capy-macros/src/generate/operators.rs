//! Operators. Arithmetic is Rust's own, so overflow and division by zero behave as in the host crate.

use super::Generator;
use super::repr::{Kind, Repr};
use capy_core::calculus::Var;
use capy_core::operator::{BinaryOp, UnaryOp};
use proc_macro2::{Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

fn operator(text: &str, place: Span) -> TokenStream {
    let punct = |(index, char): (usize, char)| {
        let mut punct =
            Punct::new(char, if index + 1 < text.len() { Spacing::Joint } else { Spacing::Alone });
        punct.set_span(place);
        TokenTree::from(punct)
    };
    text.char_indices().map(punct).collect()
}

impl Generator<'_> {
    /// The operands stand in parentheses with the user's span, which a panic then reports.
    pub fn unary(&mut self, op: UnaryOp, operand: &Var) -> TokenStream {
        let (place, operand) = (self.place(), self.owned_operand(operand));
        let op = operator(op.text(), place);
        quote_spanned!(place=> #op(#operand))
    }

    pub fn binary(&mut self, op: BinaryOp, left: &Var, right: &Var) -> TokenStream {
        let (left, right) = (self.code(&self.operand(left)), self.code(&self.operand(right)));
        let (repr, left, right, rt, place) = (left.repr, left.tokens, right.tokens, &self.rt, self.place());
        let symbol = operator(op.text(), place);
        match self.reprs.kind(repr) {
            Kind::Text if op == BinaryOp::Add => quote!(#rt::concat(&(#left), &(#right))),
            Kind::Text => quote!(#rt::as_str(&(#left)) #symbol #rt::as_str(&(#right))),
            Kind::Tuple | Kind::List => {
                let (not, equal) = (
                    (op == BinaryOp::NotEqual).then(|| quote!(!)),
                    self.equal(repr, &quote!(__left), &quote!(__right)),
                );
                quote!(#not match (&(#left), &(#right)) { (__left, __right) => #equal })
            }
            _ => quote_spanned!(place=> (#left) #symbol (#right)),
        }
    }

    /// Compares the values behind two references.
    fn equal(&self, repr: Repr, left: &TokenStream, right: &TokenStream) -> TokenStream {
        let (rt, parts) = (&self.rt, self.reprs.parts(repr));
        match self.reprs.kind(repr) {
            Kind::Text => quote!(#rt::as_str(#left) == #rt::as_str(#right)),
            Kind::List => {
                let equal = self.equal(parts[0], &quote!(__left), &quote!(__right));
                quote!(#rt::lists_equal(#left, #right, |__left, __right| #equal))
            }
            Kind::Tuple => {
                let each = parts.iter().enumerate().map(|(index, part)| {
                    let index = syn::Index::from(index);
                    self.equal(*part, &quote!(&(#left).#index), &quote!(&(#right).#index))
                });
                quote!(true #(&& #each)*)
            }
            _ => quote!(#left == #right),
        }
    }
}
