//! The operators. Overflow panics, as in a debug build.

use super::step::{At, Step};
use super::value::{Value, append};
use super::world::World;
use crate::operator::{BinaryOp, UnaryOp};
use std::cmp::Ordering;

const OVERFLOW: &str = "overflow";

pub fn unary(at: At, op: UnaryOp, operand: Value) -> Step<Value> {
    match (op, operand) {
        (UnaryOp::Negate, Value::Int(number)) => {
            number.checked_neg().map(Value::Int).ok_or_else(|| at.panic(OVERFLOW))
        }
        (UnaryOp::Negate, Value::Double(bits)) => Ok(Value::double(-f64::from_bits(bits))),
        (UnaryOp::Not, Value::Bool(truth)) => Ok(Value::Bool(!truth)),
        (UnaryOp::Not, Value::Int(number)) => Ok(Value::Int(!number)),
        _ => Err(at.stuck("the wrong operand")),
    }
}

fn integer(at: At, op: BinaryOp, left: i64, right: i64) -> Step<Value> {
    let distance: Option<u32> = u32::try_from(right).ok();
    let result: Option<i64> = match op {
        BinaryOp::Divide | BinaryOp::Remainder if right == 0 => return Err(at.panic("division by zero")),
        BinaryOp::Add => left.checked_add(right),
        BinaryOp::Subtract => left.checked_sub(right),
        BinaryOp::Multiply => left.checked_mul(right),
        BinaryOp::Divide => left.checked_div(right),
        BinaryOp::Remainder => left.checked_rem(right),
        BinaryOp::BitAnd => Some(left & right),
        BinaryOp::BitOr => Some(left | right),
        BinaryOp::BitXor => Some(left ^ right),
        BinaryOp::ShiftLeft => distance.and_then(|distance| left.checked_shl(distance)),
        BinaryOp::ShiftRight => distance.and_then(|distance| left.checked_shr(distance)),
        _ => return compare(at, op, Some(left.cmp(&right))),
    };
    result.map(Value::Int).ok_or_else(|| at.panic(OVERFLOW))
}

fn double(at: At, op: BinaryOp, left: f64, right: f64) -> Step<Value> {
    Ok(Value::double(match op {
        BinaryOp::Add => left + right,
        BinaryOp::Subtract => left - right,
        BinaryOp::Multiply => left * right,
        BinaryOp::Divide => left / right,
        BinaryOp::Remainder => left % right,
        _ => return compare(at, op, left.partial_cmp(&right)),
    }))
}

fn boolean(at: At, op: BinaryOp, left: bool, right: bool) -> Step<Value> {
    Ok(Value::Bool(match op {
        BinaryOp::BitAnd => left & right,
        BinaryOp::BitOr => left | right,
        BinaryOp::BitXor => left ^ right,
        _ => return compare(at, op, Some(left.cmp(&right))),
    }))
}

fn compare(at: At, op: BinaryOp, order: Option<Ordering>) -> Step<Value> {
    let holds: fn(Ordering) -> bool = match op {
        BinaryOp::Less => Ordering::is_lt,
        BinaryOp::LessOrEqual => Ordering::is_le,
        BinaryOp::Greater => Ordering::is_gt,
        BinaryOp::GreaterOrEqual => Ordering::is_ge,
        _ => return Err(at.stuck("the wrong operator")),
    };
    Ok(Value::Bool(order.is_some_and(holds)))
}

impl World<'_> {
    pub fn binary(&mut self, at: At, op: BinaryOp, left: Value, right: Value) -> Step<Value> {
        match (op, left, right) {
            (BinaryOp::Equal | BinaryOp::NotEqual, _, _) => {
                Ok(Value::Bool(self.equal(left, right)? == (op == BinaryOp::Equal)))
            }
            (_, Value::Int(left), Value::Int(right)) => integer(at, op, left, right),
            (_, Value::Double(left), Value::Double(right)) => {
                double(at, op, f64::from_bits(left), f64::from_bits(right))
            }
            (_, Value::Bool(left), Value::Bool(right)) => boolean(at, op, left, right),
            (BinaryOp::Add, Value::String(left), Value::String(right)) => {
                self.string([&*self.store.strings[left], &*self.store.strings[right]].concat())
            }
            (_, Value::String(left), Value::String(right)) => {
                compare(at, op, Some(self.store.strings[left].cmp(&self.store.strings[right])))
            }
            _ => Err(at.stuck("the wrong operands")),
        }
    }

    pub fn string(&mut self, text: String) -> Step<Value> {
        self.spend(text.len())?;
        Ok(Value::String(append(&mut self.store.strings, text.into())))
    }

    fn equal(&mut self, left: Value, right: Value) -> Step<bool> {
        let mut pending: Vec<(Value, Value)> = vec![(left, right)];
        while let Some(pair) = pending.pop() {
            self.spend(1)?;
            let store = &self.store;
            match pair {
                (Value::Tuple(left), Value::Tuple(right)) => {
                    pending
                        .extend(store.tuples[left].iter().copied().zip(store.tuples[right].iter().copied()));
                }
                (Value::Cons(left), Value::Cons(right)) => {
                    let (left, right): ((Value, Value), (Value, Value)) =
                        (store.conses[left], store.conses[right]);
                    pending.extend([(left.1, right.1), (left.0, right.0)]);
                }
                (Value::Nil, Value::Nil) => {}
                (left, right) if store.scalar(left).is_some_and(|left| Some(left) == store.scalar(right)) => {
                }
                _ => return Ok(false),
            }
        }
        Ok(true)
    }
}
