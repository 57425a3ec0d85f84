//! The binary operators.

use super::numbers;
use super::step::{At, Step};
use super::value::{Value, append};
use super::world::World;
use crate::operator::BinaryOp;
use std::cmp::Ordering;

fn comparison(op: BinaryOp) -> Option<fn(Ordering) -> bool> {
    match op {
        BinaryOp::Less => Some(Ordering::is_lt),
        BinaryOp::LessOrEqual => Some(Ordering::is_le),
        BinaryOp::Greater => Some(Ordering::is_gt),
        BinaryOp::GreaterOrEqual => Some(Ordering::is_ge),
        _ => None,
    }
}

impl World<'_> {
    pub fn binary(&mut self, at: At, op: BinaryOp, left: Value, right: Value) -> Step<Value> {
        if let Some(holds) = comparison(op) {
            return Ok(Value::Bool(self.order(at, left, right)?.is_some_and(holds)));
        }
        match (op, left, right) {
            (BinaryOp::Equal | BinaryOp::NotEqual, _, _) => {
                Ok(Value::Bool(self.equal(left, right)? == (op == BinaryOp::Equal)))
            }
            (_, Value::Integer(number, left), Value::Integer(_, right)) => {
                numbers::integer(at, op, number, left, right)
            }
            (_, Value::Real(number, left), Value::Real(_, right)) => {
                numbers::real(at, op, number, f64::from_bits(left), f64::from_bits(right))
            }
            (BinaryOp::BitAnd, Value::Bool(left), Value::Bool(right)) => Ok(Value::Bool(left & right)),
            (BinaryOp::BitOr, Value::Bool(left), Value::Bool(right)) => Ok(Value::Bool(left | right)),
            (BinaryOp::BitXor, Value::Bool(left), Value::Bool(right)) => Ok(Value::Bool(left ^ right)),
            (BinaryOp::Add, Value::String(left), Value::String(right)) => {
                self.string([&*self.store.strings[left], &*self.store.strings[right]].concat())
            }
            _ => Err(at.stuck("the wrong operands")),
        }
    }

    fn order(&self, at: At, left: Value, right: Value) -> Step<Option<Ordering>> {
        Ok(match (left, right) {
            (Value::Integer(_, left), Value::Integer(_, right)) => left.partial_cmp(&right),
            (Value::Real(_, left), Value::Real(_, right)) => {
                f64::from_bits(left).partial_cmp(&f64::from_bits(right))
            }
            (Value::Char(left), Value::Char(right)) => left.partial_cmp(&right),
            (Value::String(left), Value::String(right)) => {
                self.store.strings[left].partial_cmp(&self.store.strings[right])
            }
            _ => return Err(at.stuck("the wrong operands")),
        })
    }

    pub fn string(&mut self, text: String) -> Step<Value> {
        self.spend(text.len())?;
        Ok(Value::String(append(&mut self.store.strings, text.into())))
    }

    pub fn equal(&mut self, left: Value, right: Value) -> Step<bool> {
        let mut pending: Vec<(Value, Value)> = vec![(left, right)];
        while let Some(pair) = pending.pop() {
            self.spend(1)?;
            let store = &self.store;
            match pair {
                (Value::Case(_, left, _), Value::Case(_, right, _)) if left != right => return Ok(false),
                (Value::Tuple(left), Value::Tuple(right))
                | (Value::Case(_, _, left), Value::Case(_, _, right)) => {
                    pending
                        .extend(store.tuples[left].iter().copied().zip(store.tuples[right].iter().copied()));
                }
                (Value::Cons(left), Value::Cons(right)) => {
                    let (left, right): ((Value, Value), (Value, Value)) =
                        (store.conses[left], store.conses[right]);
                    pending.extend([(left.1, right.1), (left.0, right.0)]);
                }
                (Value::Nil, Value::Nil) => {}
                (Value::Node(left), Value::Node(right)) if left == right => {}
                (left, right) if store.scalar(left).is_some_and(|left| Some(left) == store.scalar(right)) => {
                }
                _ => return Ok(false),
            }
        }
        Ok(true)
    }
}
