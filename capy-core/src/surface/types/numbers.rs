//! Which numbers convert to which without being asked.

use crate::calculus::{Literal, Number};

/// A conversion that loses nothing is implicit. So is `Int` to `Double`, as in Scala.
pub fn converts(from: Number, to: Number) -> bool {
    from.fits_in(to) || (from, to) == (Number::Int, Number::Double)
}

/// The type in which arithmetic on the two is done.
pub fn common(a: Number, b: Number) -> Option<Number> {
    [a, b, Number::Int, Number::Double].into_iter().find(|to| converts(a, *to) && converts(b, *to))
}

/// The literal as a `to`, if that type can take it.
pub fn retyped(literal: &Literal, to: Number) -> Option<Literal> {
    match *literal {
        Literal::Int(value) if !to.is_integer() || to.holds(value.into()) => {
            Some(Literal::integer(to, value.into()))
        }
        Literal::Double(value) if to == Number::Float && (value as f32).is_finite() => {
            Some(Literal::Float(value as f32))
        }
        _ => None,
    }
}
