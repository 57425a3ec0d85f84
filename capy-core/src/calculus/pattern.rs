//! What the arms of a `match` test and bind.

use super::{ClassId, Literal, Var};

#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    Any,
    /// `var @ pattern`
    Bind(Var, Box<Pattern>),
    Literal(Literal),
    Tuple(Vec<Pattern>),
    /// The case at this position in its enum, with a pattern for each field.
    Case(ClassId, usize, Vec<Pattern>),
    Nil,
    Cons(Box<Pattern>, Box<Pattern>),
    /// Binds nothing.
    Or(Vec<Pattern>),
}

impl Pattern {
    pub fn named(var: Var) -> Pattern {
        Pattern::Bind(var, Box::new(Pattern::Any))
    }

    /// The variables that it binds, from left to right.
    pub fn binders(&self) -> Vec<Var> {
        match self {
            Pattern::Any | Pattern::Literal(_) | Pattern::Nil => Vec::new(),
            Pattern::Bind(var, inner) => [vec![*var], inner.binders()].concat(),
            Pattern::Cons(head, tail) => [head.binders(), tail.binders()].concat(),
            Pattern::Tuple(parts) | Pattern::Case(_, _, parts) | Pattern::Or(parts) => {
                parts.iter().flat_map(Pattern::binders).collect()
            }
        }
    }
}
