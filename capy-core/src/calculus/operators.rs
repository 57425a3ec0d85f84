//! Which operator applies to which type.

use super::{ClassTable, Shape, Type};
use crate::operator::{BinaryOp, UnaryOp};

impl Type {
    /// The type of `op` on a value of this type, if it applies.
    pub fn after_unary(&self, op: UnaryOp) -> Option<Type> {
        let applies: bool = match (op, &self.shape) {
            (UnaryOp::Negate, Shape::Number(number)) => number.is_signed(),
            (UnaryOp::Complement, Shape::Number(number)) => number.is_integer(),
            (op, shape) => (op, shape) == (UnaryOp::Not, &Shape::Bool),
        };
        applies.then(|| self.clone())
    }

    /// The type of the right operand of `op`, if this is the left one's.
    pub fn right_operand(&self, op: BinaryOp) -> Type {
        if op.is_shift() { Type::INT } else { self.clone() }
    }

    /// The type of `op` with a value of this type on its left, if it applies. `&&` and `||` are branches, not operators.
    pub fn after_binary(&self, op: BinaryOp, classes: ClassTable<'_>) -> Option<Type> {
        use BinaryOp as Op;
        let is_bitwise: bool = matches!(op, Op::BitAnd | Op::BitOr | Op::BitXor);
        match (op, &self.shape) {
            (Op::Add, Shape::String)
            | (Op::Add | Op::Subtract | Op::Multiply | Op::Divide | Op::Remainder, Shape::Number(_)) => {
                Some(self.clone())
            }
            (_, Shape::Bool) if is_bitwise => Some(Type::BOOL),
            (_, Shape::Number(number)) if is_bitwise || op.is_shift() => {
                number.is_integer().then(|| self.clone())
            }
            (
                Op::Less | Op::LessOrEqual | Op::Greater | Op::GreaterOrEqual,
                Shape::Number(_) | Shape::Char | Shape::String,
            ) => Some(Type::BOOL),
            (Op::Equal | Op::NotEqual, _) if self.is_comparable(classes) => Some(Type::BOOL),
            _ => None,
        }
    }
}

impl BinaryOp {
    pub fn is_shift(self) -> bool {
        matches!(self, BinaryOp::ShiftLeft | BinaryOp::ShiftRight | BinaryOp::ShiftRightUnsigned)
    }
}
