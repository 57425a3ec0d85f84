//! Which operator applies to which type.

use super::{Shape, Type};
use crate::operator::{BinaryOp, UnaryOp};

impl Type {
    /// The type of `op` on a value of this type, if it applies.
    pub fn after_unary(&self, op: UnaryOp) -> Option<Type> {
        let applies: bool = matches!(
            (op, &self.shape),
            (UnaryOp::Negate, Shape::Int | Shape::Double) | (UnaryOp::Not, Shape::Bool)
        );
        applies.then(|| self.clone())
    }

    /// The type of `op` on two values of this type, if it applies. `&&` and `||` are branches, not operators.
    pub fn after_binary(&self, op: BinaryOp) -> Option<Type> {
        use BinaryOp as Op;
        match (op, &self.shape) {
            (Op::Add, Shape::String)
            | (
                Op::Add | Op::Subtract | Op::Multiply | Op::Divide | Op::Remainder,
                Shape::Int | Shape::Double,
            )
            | (Op::BitAnd | Op::BitOr | Op::BitXor, Shape::Int | Shape::Bool)
            | (Op::ShiftLeft | Op::ShiftRight, Shape::Int) => Some(self.clone()),
            (
                Op::Less | Op::LessOrEqual | Op::Greater | Op::GreaterOrEqual,
                Shape::Int | Shape::Double | Shape::String,
            ) => Some(Type::BOOL),
            (Op::Equal | Op::NotEqual, _) if self.is_comparable() => Some(Type::BOOL),
            _ => None,
        }
    }
}
