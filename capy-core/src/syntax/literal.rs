//! The values of literals.

use super::ast::ExprKind;
use super::token::{Kind, Token};
use proc_macro2::{Literal, TokenTree};
use syn::Lit;

/// Reading digits takes quadratic time, and no number needs this many.
const LONGEST_NUMBER: usize = 1_100;

/// What is wrong, and what to do.
type Fault = (&'static str, &'static str);

const INT_RANGE: Fault = (
    "this number does not fit in 64 bits",
    "no integer type has more; for a larger number write a `Double`: `1e20`",
);
const UNKNOWN: Fault = (
    "there are no literals of this kind",
    "write a number, a character in single quotes, or a string in double quotes",
);

pub fn is_number(token: &Token) -> bool {
    token.text.starts_with(|first: char| first.is_ascii_digit())
}

pub fn is_string(token: &Token) -> bool {
    token.kind == Kind::Literal && token.text.starts_with(['"', 'r'])
}

/// The literal for a token of the scanner. The compiler must not see a bad one: it would report that itself.
fn scanned(token: &Token) -> Option<Literal> {
    let text = &*token.text;
    let lacks_exponent = is_number(token)
        && !text.starts_with("0x")
        && text.contains(['e', 'E'])
        && text.replace('_', "").parse::<f64>().is_err();
    let is_based_fraction =
        ["0x", "0o", "0b"].iter().any(|base| text.starts_with(base)) && text.contains('.');
    if lacks_exponent || is_based_fraction { None } else { text.parse().ok() }
}

pub fn value(token: &Token, negated: bool) -> Result<ExprKind, Fault> {
    if is_number(token) && token.text.len() > LONGEST_NUMBER {
        return Err(("this number has too many digits", "an `Int` or a `Double` keeps fewer than 20"));
    }
    let literal = match token.trees.first() {
        Some(TokenTree::Literal(literal)) => literal.clone(),
        _ => scanned(token).ok_or(UNKNOWN)?,
    };
    match Lit::new(literal) {
        literal if !literal.suffix().is_empty() => Err((
            "a literal takes no suffix",
            "it has the type that is expected of it: `val n: U8 = 1`, `(1.5: Float)`",
        )),
        Lit::Int(int) => {
            let magnitude: i128 = int.base10_parse().map_err(|_| INT_RANGE)?;
            let value = if negated { -magnitude } else { magnitude };
            (i64::MIN.into()..=u64::MAX.into())
                .contains(&value)
                .then_some(ExprKind::Int(value))
                .ok_or(INT_RANGE)
        }
        Lit::Float(float) => match float.base10_parse::<f64>() {
            Ok(size) if size.is_finite() => Ok(ExprKind::Double(if negated { -size } else { size })),
            _ => Err(("this number does not fit in a `Double`", "the largest is about `1.8e308`")),
        },
        Lit::Str(string) => Ok(ExprKind::String(string.value().into())),
        Lit::Char(character) => Ok(ExprKind::Char(character.value())),
        _ => Err(UNKNOWN),
    }
}
