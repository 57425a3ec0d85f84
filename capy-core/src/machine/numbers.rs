//! Arithmetic on every number type. Overflow panics, as in a debug build.

use super::step::{At, Step};
use super::value::Value;
use crate::calculus::Number;
use crate::operator::{BinaryOp, UnaryOp};

const OVERFLOW: &str = "overflow";

/// The integer of type `number` that has the low bits of `value`.
fn wrapped(number: Number, value: i128) -> Value {
    let least: i128 = number.range().0;
    Value::Integer(number, value.wrapping_sub(least).rem_euclid(1 << number.bits()) + least)
}

fn checked(at: At, number: Number, value: Option<i128>) -> Step<Value> {
    let value: Option<i128> = value.filter(|value| number.holds(*value));
    value.map(|value| Value::Integer(number, value)).ok_or_else(|| at.panic(OVERFLOW))
}

pub fn unary(at: At, op: UnaryOp, operand: Value) -> Step<Value> {
    match (op, operand) {
        (UnaryOp::Negate, Value::Integer(number, value)) => checked(at, number, Some(-value)),
        (UnaryOp::Negate, Value::Real(number, bits)) => Ok(Value::real(number, -f64::from_bits(bits))),
        (UnaryOp::Complement, Value::Integer(number, value)) => Ok(wrapped(number, !value)),
        (UnaryOp::Not, Value::Bool(truth)) => Ok(Value::Bool(!truth)),
        _ => Err(at.stuck("the wrong operand")),
    }
}

pub fn integer(at: At, op: BinaryOp, number: Number, left: i128, right: i128) -> Step<Value> {
    if op.is_shift() && !(0..i128::from(number.bits())).contains(&right) {
        return Err(at.panic(OVERFLOW));
    }
    let result: Option<i128> = match op {
        BinaryOp::Divide | BinaryOp::Remainder if right == 0 => return Err(at.panic("division by zero")),
        BinaryOp::Add => Some(left + right),
        BinaryOp::Subtract => Some(left - right),
        BinaryOp::Multiply => left.checked_mul(right),
        BinaryOp::Divide => Some(left / right),
        BinaryOp::Remainder => number.holds(left / right).then_some(left % right),
        BinaryOp::BitAnd => Some(left & right),
        BinaryOp::BitOr => Some(left | right),
        BinaryOp::BitXor => Some(left ^ right),
        BinaryOp::ShiftLeft => return Ok(wrapped(number, left << right)),
        BinaryOp::ShiftRight => Some(left >> right),
        BinaryOp::ShiftRightUnsigned => {
            return Ok(wrapped(number, left.rem_euclid(1 << number.bits()) >> right));
        }
        _ => return Err(at.stuck("the wrong operator")),
    };
    checked(at, number, result)
}

/// An `f64` has more than twice the digits of an `f32`, so rounding its result gives the `f32`'s own.
pub fn real(at: At, op: BinaryOp, number: Number, left: f64, right: f64) -> Step<Value> {
    let result: f64 = match op {
        BinaryOp::Add => left + right,
        BinaryOp::Subtract => left - right,
        BinaryOp::Multiply => left * right,
        BinaryOp::Divide => left / right,
        BinaryOp::Remainder => left % right,
        _ => return Err(at.stuck("the wrong operator")),
    };
    Ok(Value::real(number, result))
}

/// Rust's `as`.
pub fn convert(at: At, value: Value, to: Number) -> Step<Value> {
    let (least, greatest): (i128, i128) = to.range();
    Ok(match (value, to) {
        (Value::Integer(_, value), Number::Float) => Value::real(to, f64::from(value as f32)),
        (Value::Integer(_, value), Number::Double) => Value::real(to, value as f64),
        (Value::Integer(_, value), _) => wrapped(to, value),
        (Value::Real(_, bits), Number::Float | Number::Double) => Value::real(to, f64::from_bits(bits)),
        (Value::Real(_, bits), _) => {
            Value::Integer(to, (f64::from_bits(bits) as i128).clamp(least, greatest))
        }
        _ => return Err(at.stuck("not a number")),
    })
}
