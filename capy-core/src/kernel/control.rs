//! Branches, loops and `par`.

use super::context::Context;
use super::subtyping::Shapes;
use super::{Judgment, Typing, require};
use crate::calculus::{Block, Branch, Captures, Packed, Substitution, Type, Var};

impl Context<'_> {
    /// The rule `if`.
    pub(super) fn conditional(
        &mut self,
        condition: Var,
        then: &Block,
        otherwise: &Block,
    ) -> Judgment<Typing> {
        require(*self.var(condition)? == Type::BOOL, "if", "the condition is a Bool")?;
        let (first, second): (Typing, Typing) = (self.block(then)?, self.block(otherwise)?);
        require(
            self.packed_subtype(&second.ty, &first.ty, Shapes::Same)?,
            "if",
            "the branches have one type",
        )?;
        Ok(Typing { ty: first.ty, uses: first.uses.union(&second.uses) })
    }

    pub(super) fn while_loop(&mut self, condition: &Block, body: &Block) -> Judgment<Typing> {
        let test: Typing = self.block(condition)?;
        require(test.ty == Type::BOOL.into(), "while", "the condition is a Bool")?;
        let uses: Captures = test.uses.union(&self.block(body)?.uses);
        self.repeat(uses, "while")
    }

    pub(super) fn for_loop(&mut self, index: Var, from: Var, until: Var, body: &Block) -> Judgment<Typing> {
        require(
            *self.var(from)? == Type::INT && *self.var(until)? == Type::INT,
            "for",
            "the bounds are Ints",
        )?;
        let start: u32 = self.now();
        let uses: Captures = self.scoped(|context| {
            context.bind_term(index, Type::INT, None)?;
            let round: Typing = context.block(body)?;
            Ok(context.outside(&round.uses, start))
        })?;
        self.repeat(uses, "for")
    }

    /// A loop runs its use set after itself.
    fn repeat(&self, uses: Captures, rule: &'static str) -> Judgment<Typing> {
        require(self.access_only(&uses), rule, "a round consumes nothing from outside the loop")?;
        Ok(Typing::using(Type::UNIT, uses))
    }

    pub(super) fn par(&mut self, left: &Branch, right: &Branch) -> Judgment<Typing> {
        let (first, second): (Typing, Typing) = (self.branch(left)?, self.branch(right)?);
        require(self.separate(&first.uses, &second.uses), "par", "the sides are separate")?;
        let ty: Packed = Packed {
            witnesses: [first.ty.witnesses, second.ty.witnesses].concat(),
            ty: Type::tuple(vec![first.ty.ty, second.ty.ty]),
        };
        Ok(Typing { ty, uses: first.uses.union(&second.uses) })
    }

    fn branch(&mut self, branch: &Branch) -> Judgment<Typing> {
        self.wf_captures(&branch.uses)?;
        let Typing { ty, uses } = self.block(&branch.block)?;
        require(self.subcaptures(&uses, &branch.uses), "par", "a side uses only what it declares")?;
        // Renamed, so that neither side's witnesses can bind anything of the other's.
        let ty: Packed = Substitution::default().packed(&ty, &self.supply);
        Ok(Typing { ty, uses: self.charge(&branch.uses, "par")? })
    }
}
