//! Branches, loops and `par`.

use super::context::Context;
use super::jumps::Flow;
use super::subtyping::Shapes;
use super::{Fault, Judgment, Typing, require};
use crate::calculus::{Block, Branch, Captures, Packed, Shape, Substitution, Type, Var};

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
        self.either(first, second, "if")
    }

    /// One of two branches runs.
    pub(super) fn either(&mut self, first: Typing, second: Typing, rule: &'static str) -> Judgment<Typing> {
        require(
            self.packed_subtype(&second.ty, &first.ty, Shapes::Same)?,
            rule,
            "the branches have one type",
        )?;
        Ok(Typing { ty: first.ty, uses: first.uses.union(&second.uses), flow: first.flow.or(second.flow) })
    }

    pub(super) fn while_loop(&mut self, condition: &Block, body: &Block) -> Judgment<Typing> {
        let test: Typing = self.block(condition)?;
        require(test.ty == Type::BOOL.into(), "while", "the condition is a Bool")?;
        let round: Typing = self.block(body)?;
        self.repeat(test.uses.union(&round.uses), test.flow.or(round.flow), "while")
    }

    pub(super) fn for_loop(&mut self, index: Var, from: Var, until: Var, body: &Block) -> Judgment<Typing> {
        require(
            *self.var(from)? == Type::INT && *self.var(until)? == Type::INT,
            "for",
            "the bounds are Ints",
        )?;
        self.rounds(index, Type::INT, body)
    }

    pub(super) fn for_each(&mut self, element: Var, list: Var, body: &Block) -> Judgment<Typing> {
        match &self.var(list)?.shape {
            Shape::List(ty) => self.rounds(element, Type::clone(ty), body),
            _ => Err(Fault::new("for", "the subject is a list")),
        }
    }

    fn rounds(&mut self, var: Var, ty: Type, body: &Block) -> Judgment<Typing> {
        let start: u32 = self.now();
        let round: Typing = self.scoped(|context| {
            context.bind_term(var, ty)?;
            let round: Typing = context.block(body)?;
            Ok(Typing { uses: context.outside(&round.uses, start), ..round })
        })?;
        self.repeat(round.uses, round.flow, "for")
    }

    /// A loop runs its use set after itself. A path that jumps out of it has no next round.
    fn repeat(&self, uses: Captures, flow: Flow, rule: &'static str) -> Judgment<Typing> {
        require(self.access_only(&uses), rule, "a round consumes nothing from outside the loop")?;
        Ok(Typing { ty: Type::UNIT.into(), uses, flow: flow.optional() })
    }

    pub(super) fn par(&mut self, left: &Branch, right: &Branch) -> Judgment<Typing> {
        let (first, second): (Typing, Typing) = (self.branch(left)?, self.branch(right)?);
        require(self.separate(&first.uses, &second.uses), "par", "the sides are separate")?;
        let ty: Packed = Packed {
            witnesses: [first.ty.witnesses, second.ty.witnesses].concat(),
            ty: Type::tuple(vec![first.ty.ty, second.ty.ty]),
        };
        Ok(Typing { ty, uses: first.uses.union(&second.uses), flow: Flow::default() })
    }

    fn branch(&mut self, branch: &Branch) -> Judgment<Typing> {
        self.wf_captures(&branch.uses)?;
        let Typing { ty, uses, flow } = self.sealed(|context| context.block(&branch.block))?;
        require(self.subcaptures(&uses, &branch.uses), "par", "a side uses only what it declares")?;
        // Renamed, so that neither side's witnesses can bind anything of the other's.
        let ty: Packed = Substitution::default().packed(&ty, &self.supply);
        Ok(Typing { ty, uses: self.charge(&branch.uses, "par")?, flow })
    }
}
