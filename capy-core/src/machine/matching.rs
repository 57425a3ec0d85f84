//! Tests a value against a pattern.

use super::step::{At, Step};
use super::value::Value;
use super::world::World;
use crate::calculus::{Pattern, Var};

pub const NO_ARM: &str = "no arm of the `match` fits";

impl World<'_> {
    /// A scope inside that of `at`, with the pattern's variables, if `value` fits it.
    pub fn matched(&mut self, at: At, pattern: &Pattern, value: Value) -> Step<Option<At>> {
        let mut bound: Vec<(Var, Value)> = Vec::new();
        if !self.fits(at, pattern, value, &mut bound)? {
            return Ok(None);
        }
        let inside: At = self.nested(at);
        bound.into_iter().for_each(|(var, value)| self.bind(inside, var, value));
        Ok(Some(inside))
    }

    fn fits(&mut self, at: At, pattern: &Pattern, value: Value, bound: &mut Vec<(Var, Value)>) -> Step<bool> {
        self.spend(1)?;
        match (pattern, value) {
            (Pattern::Any, _) | (Pattern::Nil, Value::Nil) => Ok(true),
            (Pattern::Nil, Value::Cons(_)) | (Pattern::Cons(..), Value::Nil) => Ok(false),
            (Pattern::Case(_, case, _), Value::Case(_, actual, _)) if *case != actual => Ok(false),
            (Pattern::Bind(var, inner), _) => {
                bound.push((*var, value));
                self.fits(at, inner, value, bound)
            }
            (Pattern::Literal(literal), _) => {
                let expected: Value = self.store.literal(literal);
                self.equal(expected, value)
            }
            (Pattern::Cons(head, tail), Value::Cons(cons)) => {
                let (first, rest): (Value, Value) = self.store.conses[cons];
                Ok(self.fits(at, head, first, bound)? && self.fits(at, tail, rest, bound)?)
            }
            (Pattern::Tuple(parts), Value::Tuple(tuple))
            | (Pattern::Case(_, _, parts), Value::Case(_, _, tuple))
                if parts.len() == self.store.tuples[tuple].len() =>
            {
                let mut parts = parts.iter().zip(self.store.tuples[tuple].clone());
                parts.try_fold(true, |fits, (part, value)| Ok(fits && self.fits(at, part, value, bound)?))
            }
            (Pattern::Or(choices), _) => choices
                .iter()
                .try_fold(false, |fits, choice| Ok(fits || self.fits(at, choice, value, bound)?)),
            _ => Err(at.stuck("a pattern for another type")),
        }
    }
}
