//! Building an inner block, and ending it at its type.

use super::Checker;
use crate::calculus::{Block, Captures, Mode, Packed, Statement, Term, Type, Var};
use crate::diagnostic::Diagnostic;
use crate::span::Span;
use crate::surface::capabilities::packing::{Generalized, generalize, given_away, taken_twice};
use crate::surface::state::emitter::Enclosing;
use crate::surface::state::uses::Use;
use crate::surface::types::solve::{Problem, Slot, Unknown};
use crate::surface::types::subtyping::subtype;

/// A block's value, and what the witnesses of its type stand for.
pub struct Ending {
    pub value: Var,
    pub witnesses: Vec<Captures>,
}

impl From<Var> for Ending {
    fn from(value: Var) -> Ending {
        Ending { value, witnesses: Vec::new() }
    }
}

impl Ending {
    pub fn of(self, statements: Vec<Statement>, ty: Packed) -> Block {
        Block { statements, value: self.value, witnesses: self.witnesses, ty, label: None }
    }
}

impl Checker<'_> {
    /// Runs `check` on a new list of statements, and gives that list.
    pub fn nested<T>(
        &mut self,
        start: Vec<Statement>,
        check: impl FnOnce(&mut Self) -> T,
    ) -> (Vec<Statement>, T) {
        let enclosing: Enclosing = self.emitter.open(start);
        let result: T = check(self);
        (self.emitter.close(enclosing), result)
    }

    /// The block that `check` builds and ends at `goal`.
    pub fn block_at(&mut self, goal: &Packed, check: impl FnOnce(&mut Self) -> Ending) -> Block {
        let (statements, ending): (Vec<Statement>, Ending) = self.nested(Vec::new(), check);
        ending.of(statements, goal.clone())
    }

    /// The block that `check` builds, at the type of its value with the roots that `is_local` made `fresh`.
    pub fn inferred_block(
        &mut self,
        is_local: &dyn Fn(Var) -> bool,
        span: Span,
        check: impl FnOnce(&mut Self) -> Var,
    ) -> Block {
        let (statements, (ending, ty)) = self.nested(Vec::new(), |checker| {
            let value: Var = check(checker);
            let Generalized { packed, hidden, .. } = checker.generalize(value, is_local, span);
            (checker.pack(value, &packed, &hidden, span), packed)
        });
        ending.of(statements, ty)
    }

    /// The type of `value` outside the block whose variables are those that `is_local`.
    pub fn generalize(&mut self, value: Var, is_local: &dyn Fn(Var) -> bool, span: Span) -> Generalized {
        let (ty, generalized): (Type, Generalized) =
            (self.env.type_of(value), generalize(&self.env, value, is_local));
        let stuck =
            generalized.stuck.as_ref().filter(|(_, widened)| subtype(&mut self.env, &ty, widened).is_err());
        let error: Diagnostic = match (stuck, ty.homes().iter().find(|home| is_local(home.var))) {
            (_, Some(home)) => self.words().owner_out_of_scope(&ty, home, span),
            (Some((path, _)), _) => self.words().local_path_error(path, span),
            (None, None) => return generalized,
        };
        self.report(error);
        Generalized { packed: Type::ERROR.into(), ..generalized }
    }

    /// The rule `fresh`: fits `value` to `goal` and consumes the witnesses. `known` gives some of them in advance.
    pub fn pack(&mut self, value: Var, goal: &Packed, known: &[(Var, Captures)], span: Span) -> Ending {
        let mut problem: Problem = Problem::default();
        for witness in &goal.witnesses {
            let start: Captures =
                known.iter().find(|(var, _)| var == witness).map_or(Captures::EMPTY, |(_, set)| set.clone());
            problem.unknowns.push(Unknown { start, ..Unknown::owned(*witness) });
        }
        let mut slots: [Slot<'_>; 1] = [Slot { value, pattern: &goal.ty, param: None, span }];
        let witnesses: Vec<Captures> = self.fit_all(&mut slots, &mut problem);
        let value: Var = slots[0].value;
        let uses: Vec<Use> = given_away(&witnesses, value, span);
        self.admit(&uses);
        taken_twice(&uses).for_each(|used| self.report(self.words().fresh_parts_overlap(used)));
        self.ledger.commit(&mut self.env, uses);
        Ending { value, witnesses }
    }

    /// Binds the result of a `term` that already ends at `goal`, and ends the enclosing block with it.
    pub fn repack(&mut self, term: Term, goal: &Packed, sources: &[Var], span: Span) -> Ending {
        let value: Var = self.emit_packed(term, goal.clone(), sources, span);
        let witnesses: Vec<Captures> =
            self.emitter.last_roots().iter().map(|root| Captures::of(*root, Mode::Write)).collect();
        Ending { value, witnesses }
    }
}
