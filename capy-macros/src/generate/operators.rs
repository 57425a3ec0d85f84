//! Operators. Arithmetic is Rust's own, so overflow and division by zero behave as in the host crate.

use super::Generator;
use super::tokens::{followed_by, parenthesized};
use super::values::{Code, Holding, Value};
use crate::analysis::operands;
use capy_core::calculus::{Term, Var};
use capy_core::instances::{Kind, Repr};
use capy_core::operator::{BinaryOp, UnaryOp};
use proc_macro2::{Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

fn operator(text: &str, place: Span) -> Vec<TokenTree> {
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
        let op = operator(if op == UnaryOp::Complement { "!" } else { op.text() }, place);
        followed_by(op.into_iter().collect(), parenthesized(operand, place))
    }

    /// `a + b + c` on strings is one call, which allocates once. A longer sum may take over its pieces.
    pub fn joined_text(&mut self, var: Var, sum: &Term) -> Code {
        let [left, right] = operands(sum)[..] else { unreachable!("a sum has two operands") };
        let mut pieces: Vec<TokenStream> = self.pieces(left);
        let (last, rt) = (self.code(&self.operand(right)), self.rt.clone());
        let borrowed: TokenStream = last.tokens.clone();
        pieces.push(self.owned(&Value::Code(last)));
        let tokens: TokenStream = match &pieces[..] {
            [first, _] => quote!(#rt::concat(#first, &(#borrowed))),
            [first, rest @ ..] => quote!(#rt::concat_all(#first, [#(#rest),*])),
            [] => unreachable!("a piece was just added"),
        };
        self.frame.pieces.insert(var, pieces);
        Code { tokens, repr: Repr::TEXT, holding: Holding::Owned }
    }

    /// Each has a share of its own, since a later piece may overwrite the place that it came from.
    pub fn pieces(&mut self, text: &Var) -> Vec<TokenStream> {
        let folded: Option<Vec<TokenStream>> = self.frame.pieces.remove(&self.definitions.resolve(*text));
        folded.unwrap_or_else(|| vec![self.owned_operand(text)])
    }

    pub fn binary(&mut self, op: BinaryOp, left: &Var, right: &Var) -> TokenStream {
        let (left, right) = (self.code(&self.operand(left)), self.code(&self.operand(right)));
        let (repr, left, right, rt, place) =
            (left.repr, left.tokens, right.tokens, self.rt.clone(), self.place());
        let infix = |left: TokenStream, symbol: &str, right: TokenStream| {
            let mut tokens = TokenStream::new();
            tokens.extend([parenthesized(left, place)]);
            tokens.extend(operator(symbol, place));
            followed_by(tokens, parenthesized(right, place))
        };
        match self.reprs.kind(repr) {
            Kind::Text if !matches!(op, BinaryOp::Equal | BinaryOp::NotEqual) => {
                infix(quote!(#rt::as_str(&(#left))), op.text(), quote!(#rt::as_str(&(#right))))
            }
            Kind::Tuple | Kind::List | Kind::Enum(_) => {
                let (not, equal) = ((op == BinaryOp::NotEqual).then(|| quote!(!)), self.equality(repr));
                quote!((#not match (&(#left), &(#right)) { (__left, __right) => #equal }))
            }
            Kind::Number(number) if op == BinaryOp::ShiftRightUnsigned => {
                let unsigned = format_ident!("u{}", number.bits());
                let (shifted, ty) = (infix(quote!((#left) as #unsigned), ">>", right), self.rust_type(repr));
                quote!(((#shifted) as #ty))
            }
            _ => infix(left, op.text(), right),
        }
    }
}
