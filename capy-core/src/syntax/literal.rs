//! The values of literals.

use super::ast::ExprKind;
use super::token::Token;
use proc_macro2::TokenTree;
use syn::Lit;

/// Reading digits takes quadratic time, and no number needs this many.
const LONGEST_NUMBER: usize = 1_100;

/// What is wrong, and what to do.
type Fault = (&'static str, &'static str);

const INT_RANGE: Fault = (
    "this number does not fit in an `Int`",
    "an `Int` has 64 bits; for a larger number write a `Double`: `1e20`",
);
const UNKNOWN: Fault = ("there are no literals of this kind", "write a number, or a string in double quotes");

pub fn is_number(token: &Token) -> bool {
    token.text.starts_with(|first: char| first.is_ascii_digit())
}

pub fn value(token: &Token, negated: bool) -> Result<ExprKind, Fault> {
    let Some(TokenTree::Literal(literal)) = token.trees.first() else { return Err(UNKNOWN) };
    if is_number(token) && token.text.len() > LONGEST_NUMBER {
        return Err(("this number has too many digits", "an `Int` or a `Double` keeps fewer than 20"));
    }
    match Lit::new(literal.clone()) {
        literal if !literal.suffix().is_empty() => {
            Err(("a literal takes no suffix", "`1` is an `Int` and `1.0` is a `Double`; both have 64 bits"))
        }
        Lit::Int(int) => {
            let magnitude: i128 = int.base10_parse().map_err(|_| INT_RANGE)?;
            i64::try_from(if negated { -magnitude } else { magnitude })
                .map(ExprKind::Int)
                .map_err(|_| INT_RANGE)
        }
        Lit::Float(float) => match float.base10_parse::<f64>() {
            Ok(size) if size.is_finite() => Ok(ExprKind::Double(if negated { -size } else { size })),
            _ => Err(("this number does not fit in a `Double`", "the largest is about `1.8e308`")),
        },
        Lit::Str(string) => Ok(ExprKind::String(string.value().into())),
        Lit::Char(_) => Err(("there is no character type", "write a string, in double quotes")),
        _ => Err(UNKNOWN),
    }
}
