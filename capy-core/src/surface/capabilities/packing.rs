//! The end of a block: which roots become `fresh`, and what that consumes.

use super::uses::{Action, Use};
use crate::calculus::{Block, Capability, Captures, Mode, Packed, Place, Statement, Term, Type, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;
use crate::surface::Checker;
use crate::surface::types::solve::{Problem, Slot, Unknown};
use std::collections::BTreeMap;

/// A block's value, and what the witnesses of its type stand for.
pub struct Ending {
    pub value: Var,
    pub witnesses: Vec<Captures>,
}

/// A type with its local roots hidden, and the roots behind each witness.
pub struct Generalized {
    pub packed: Packed,
    pub hidden: Vec<(Var, Captures)>,
}

impl Checker<'_> {
    /// Runs `check` on a new list of statements, and gives that list.
    pub fn nested<T>(
        &mut self,
        start: Vec<Statement>,
        check: impl FnOnce(&mut Self) -> T,
    ) -> (Vec<Statement>, T) {
        let outer: Vec<Statement> = std::mem::replace(&mut self.out, start);
        let result: T = check(self);
        (std::mem::replace(&mut self.out, outer), result)
    }

    /// The block that `check` builds and ends at `goal`.
    pub fn block_at(&mut self, goal: &Packed, check: impl FnOnce(&mut Self) -> Ending) -> Block {
        let (statements, Ending { value, witnesses }) = self.nested(Vec::new(), check);
        Block { statements, value, witnesses, ty: goal.clone() }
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
            let Generalized { packed, hidden } = checker.generalize(value, is_local, span);
            (checker.pack(value, &packed, &hidden, span), packed)
        });
        Block { statements, value: ending.value, witnesses: ending.witnesses, ty }
    }

    /// Hides the local roots of a value's type. Roots that always stand together share a witness.
    pub fn generalize(&mut self, value: Var, is_local: &dyn Fn(Var) -> bool, span: Span) -> Generalized {
        let ty: Type = self.type_of(value);
        if !ty.mentions().iter().any(|capability| is_local(capability.var())) {
            return Generalized { packed: ty.into(), hidden: Vec::new() };
        }
        let mut stuck: Option<Capability> = None;
        let mut places: BTreeMap<Var, Vec<(usize, Mode)>> = BTreeMap::new();
        let mut position: usize = 0;
        let widened: Type = ty.rewrite(&mut |set, site| {
            let is_local = |var: Var| -> bool { site.is_free(var) && is_local(var) };
            if site.place != Place::Covariant {
                stuck = stuck.take().or(set
                    .iter()
                    .find(|element| is_local(element.var()) && !element.path.fields.is_empty())
                    .cloned());
            }
            let set: Captures = self.without_local_paths(set, &is_local);
            position += 1;
            for root in set.iter().filter(|root| is_local(root.var())) {
                places.entry(root.var()).or_default().push((position, root.mode));
            }
            set
        });
        let mut groups: BTreeMap<&[(usize, Mode)], Captures> = BTreeMap::new();
        for (root, places) in &places {
            groups.entry(places).or_default().insert(Capability::new(*root, Mode::Write));
        }
        let hidden: Vec<(Var, Captures)> =
            groups.into_values().map(|roots| (self.supply.fresh(), roots)).collect();
        let witness_of: BTreeMap<Var, Var> = hidden
            .iter()
            .flat_map(|(witness, roots)| roots.iter().map(|root| (root.var(), *witness)))
            .collect();
        let hide = |element: &Capability| -> Capability {
            witness_of
                .get(&element.var())
                .map_or(element.clone(), |witness| Capability::new(*witness, element.mode))
        };
        let mut ty: Type = widened.rewrite(&mut |set, _| set.iter().map(hide).collect());
        if let Some(path) = stuck {
            let path: String = self.notation().path(&path.path);
            let message: String =
                format!("the type of this value names `{path}`, which means nothing outside this block");
            self.report(
                Diagnostic::new(Code::Capture, span, message)
                    .help("write a type that names the whole object"),
            );
            ty = Type::ERROR;
        }
        Generalized {
            packed: Packed { witnesses: hidden.iter().map(|(witness, _)| *witness).collect(), ty },
            hidden,
        }
    }

    /// `ty` with each tracked part a `fresh` of its own, as Rust needs it.
    pub fn all_fresh(&self, ty: &Type) -> Packed {
        let mut witnesses: Vec<Var> = Vec::new();
        let ty: Type = ty.rewrite(&mut |set, site| {
            let (free, bound): (Vec<&Capability>, Vec<&Capability>) =
                set.iter().partition(|element| site.is_free(element.var()));
            let mut set: Captures = bound.into_iter().cloned().collect();
            if let Some(mode) = free.iter().map(|element| element.mode.min(Mode::Write)).max() {
                witnesses.push(self.supply.fresh());
                set.insert(Capability::new(witnesses[witnesses.len() - 1], mode));
            }
            set
        });
        Packed { witnesses, ty }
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
        let parts: Vec<Vec<Use>> = witnesses
            .iter()
            .map(|witness| Use::each(&witness.qualified(Mode::Consume), value, &Action::Return, span))
            .collect();
        let uses: Vec<Use> = parts.concat();
        self.admit(&uses);
        let mut taken: Captures = Captures::EMPTY;
        for used in &uses {
            if taken.covers(&used.capability) {
                let root: Var = used.capability.var();
                let message: String =
                    format!("two `fresh` parts of this value both reach {}", self.root_name(root));
                let error: Diagnostic = Diagnostic::new(Code::Separation, span, message)
                    .note("whoever gets the value may use each `fresh` part on its own, even in parallel")
                    .help("give each part a value of its own");
                self.conflict(error, root, &[used]);
            }
            taken.insert(used.capability.clone());
        }
        self.commit(uses);
        Ending { value, witnesses }
    }

    /// Binds the result of a `term` that already ends at `goal`, and ends the enclosing block with it.
    pub fn repack(&mut self, term: Term, goal: &Packed, sources: &[Var], span: Span) -> Ending {
        let value: Var = self.emit_packed(term, goal.clone(), sources, span);
        let witnesses: Vec<Captures> = match self.out.last() {
            Some(Statement::Let(binding)) => {
                binding.roots.iter().map(|root| Captures::of(*root, Mode::Write)).collect()
            }
            _ => Vec::new(),
        };
        Ending { value, witnesses }
    }
}
