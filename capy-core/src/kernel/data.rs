//! Tuples, collections and operators.

use super::context::Context;
use super::subtyping::Shapes;
use super::{Fault, Judgment, Typing, require};
use crate::calculus::{Captures, Collection, Constructor, Literal, Number, Shape, Type, Var};
use crate::operator::{BinaryOp, UnaryOp};

impl Context<'_> {
    pub(super) fn literal(&self, literal: &Literal) -> Judgment<Typing> {
        let fits: bool = match *literal {
            Literal::Sized(number, value) => {
                number.is_integer() && number != Number::Int && number.holds(value)
            }
            _ => true,
        };
        require(fits, "literal", "its type holds it")?;
        Ok(Typing::value(literal.ty()))
    }

    pub(super) fn convert(&self, number: Var, to: Number) -> Judgment<Typing> {
        require(self.var(number)?.as_number().is_some(), "convert", "the operand is a number")?;
        Ok(Typing::value(Type::number(to)))
    }

    pub(super) fn tuple(&self, parts: &[Var]) -> Judgment<Typing> {
        let types: Judgment<Vec<Type>> = parts.iter().map(|part| self.var(*part).cloned()).collect();
        Ok(Typing::value(Type::tuple(types?)))
    }

    pub(super) fn project(&self, tuple: Var, index: usize) -> Judgment<Typing> {
        match &self.var(tuple)?.shape {
            Shape::Tuple(parts) if index < parts.len() => Ok(Typing::value(parts[index].clone())),
            _ => Err(Fault::new("project", "the subject is a tuple with that part")),
        }
    }

    pub(super) fn collection(&mut self, kind: Collection, element: &Type, items: &[Var]) -> Judgment<Typing> {
        self.wf_type(element)?;
        require(self.access_only(&element.mentions()), "collection", "the element type is access-only")?;
        for item in items {
            require(
                self.has_type(*item, element, Shapes::Same)?,
                "collection",
                "each item has the element type",
            )?;
        }
        let constructor: Constructor = match kind {
            Collection::List => return Ok(Typing::value(Type::list(element.clone()))),
            Collection::Array => Constructor::Array,
            Collection::Buffer => Constructor::Buffer,
            Collection::Set => {
                require(element.is_key(&|id| self.classes.get(id.0)), "collection", "a set holds keys")?;
                Constructor::Set
            }
        };
        Ok(self.fresh(&Type::object(constructor, vec![element.clone()], Captures::EMPTY)))
    }

    pub(super) fn unary(&self, op: UnaryOp, operand: Var) -> Judgment<Typing> {
        let result: Option<Type> = self.var(operand)?.after_unary(op);
        result.map(Typing::value).ok_or(Fault::new("unary", "the operator applies to the operand"))
    }

    pub(super) fn binary(&self, op: BinaryOp, left: Var, right: Var) -> Judgment<Typing> {
        let operands: &Type = self.var(left)?;
        // Operators apply only to immutable data, which reaches nothing whatever its type has come to capture.
        let is_alike: bool = erased(&operands.right_operand(op)) == erased(self.var(right)?);
        require(is_alike, "binary", "the operands have one type")?;
        operands
            .after_binary(op, &|id| self.classes.get(id.0))
            .map(Typing::value)
            .ok_or(Fault::new("binary", "the operator applies to the operands"))
    }
}

/// `ty` with no capture set at any depth.
fn erased(ty: &Type) -> Type {
    ty.rewrite(&mut |_, _| Captures::EMPTY)
}
