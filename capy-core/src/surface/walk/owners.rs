//! A `var` that owns its value. Each assignment only gives its name to another value.
//!
//! Where control flow joins, each path puts the value into a slot, which consumes it, and what follows takes
//! it out as a fresh one. So the kernel needs no rule for any of this.

use super::Checker;
use super::types::written::Position;
use crate::calculus::{
    Builtin, Call, Callee, Capability, Captures, Constructor, Mode, Packed, Term, Type, Var,
};
use crate::span::{Name, Span};
use crate::surface::findings::BindingKind;
use crate::surface::state::discoveries::Fact;
use crate::surface::state::entity::{Entity, OwnerId};
use crate::surface::state::ledger::{Reason, Violation};
use crate::surface::state::owners::{Held, Owner};
use crate::surface::state::uses::{Action, Use};
use crate::surface::state::vars::Tenure;
use crate::surface::wording::holding::{assigned_from_afar, read_by_def};
use crate::syntax::ast::{self, Expr};

/// The owning `var`s that some branches assign.
pub struct Join {
    /// Each with what it held before them.
    before: Vec<(OwnerId, Held)>,
    /// Those that a branch left dead.
    gone: Vec<OwnerId>,
    span: Span,
}

/// Keeps a step out of what `explain!` shows.
pub fn hidden(span: Span) -> Span {
    Span { first: Span::LIBRARY, last: Span::LIBRARY, ..span }
}

impl<'a> Checker<'a> {
    pub fn var(&mut self, name: &Name, written: Option<&'a ast::Type>, value: &'a Expr, span: Span) {
        let start: Var = self.env.next_var();
        let own: Option<Type> = written.and_then(|written| self.own_variable_type(written));
        let value: Var = match (&own, written) {
            (Some(ty), _) => self.owned_value(value, ty),
            (None, Some(written)) => {
                let (pattern, holes): (Type, Vec<Var>) = self.written(written, Position::Binding);
                self.expr_with_holes(value, &pattern, &holes)
            }
            (None, None) => self.expr(value, None),
        };
        let ty: Type = own.clone().unwrap_or_else(|| self.env.type_of(value).stripped());
        let is_fresh = |root: Var| {
            root >= start || self.env.root(root).is_some_and(|root| root.tenure == Tenure::Handed)
        };
        let roots: Captures = self.env.roots(&self.env.type_of(value).captures);
        let may_own: bool = self.env.is_writable_type(&ty)
            && self.env.is_owned(&roots)
            && roots.iter().all(|root| is_fresh(root.var()));
        if own.is_some() || (may_own && self.discoveries.holds(Fact::Owning(name.span))) {
            return self.declare_owner(name, ty, value, span);
        }
        let cell: Var = self.new_cell(value, span);
        self.env.christen(cell, name, BindingKind::Var);
        self.scopes.declare(name, Entity::Cell(cell));
        self.context.targets.may_own.extend(may_own.then_some(cell));
    }

    fn declare_owner(&mut self, name: &Name, ty: Type, value: Var, span: Span) {
        self.discoveries.learn(Fact::Owning(name.span));
        let slot: Var = self.new_slot(Type::own(ty.clone()), span);
        let id: OwnerId =
            self.owners.add(Owner { name: name.clone(), ty, slot, held: Held { value, token: None } });
        self.require_owned(value, span);
        self.hold(id, value, span);
        self.context.targets.owners.push(id);
        self.scopes.declare(name, Entity::Owner(id));
    }

    pub fn new_slot(&mut self, element: Type, span: Span) -> Var {
        let ty: Type = Type::object(Constructor::Slot, vec![element.clone()], Captures::EMPTY);
        self.emit_fresh(primitive(Builtin::NewSlot, element, Vec::new(), Vec::new()), &ty, &[], hidden(span))
    }

    /// `expr` as a `ty` that captures whatever it does.
    pub fn owned_value(&mut self, expr: &'a Expr, ty: &Type) -> Var {
        let Packed { witnesses, ty } = Packed::fresh(ty, self.env.supply());
        self.expr_with_holes(expr, &ty, &witnesses)
    }

    fn require_owned(&mut self, value: Var, span: Span) {
        let roots: Captures = self.env.roots(&self.env.type_of(value).captures).qualified(Mode::Consume);
        let uses: Vec<Use> = Use::each(&roots, value, &Action::End("keeps"), span);
        self.note_consumed_parts(&uses);
        let violations: Vec<Violation> = self.ledger.admit(&self.env, &uses);
        for violation in violations.iter().filter(|violation| matches!(violation.reason, Reason::NotOwned)) {
            self.report(self.words().violation(violation));
        }
    }

    /// From now on the `var` means `value`.
    fn hold(&mut self, id: OwnerId, value: Var, span: Span) {
        let (name, ty): (Name, Type) = (self.owners.get(id).name.clone(), self.env.type_of(value));
        let value: Var = self.emit(Term::Sub(value, ty.clone()), ty, &[value], hidden(span));
        self.env.christen(value, &name, BindingKind::OwningVar);
        let token: Option<Var> = self.discoveries.holds(Fact::Captured(name.span)).then(|| {
            let nothing: Var = self.unit(hidden(span));
            let token: Var = self.new_cell(nothing, hidden(span));
            self.env.christen(token, &Name { span: hidden(span), ..name }, BindingKind::Val);
            token
        });
        self.owners.rebind(id, Held { value, token });
    }

    pub fn read_owner(&mut self, id: OwnerId, name: &Name) -> Var {
        let Owner { held: Held { value, token }, name: declared, .. } = self.owners.get(id).clone();
        if self.context.first_owner.is_some_and(|first| id < first) {
            return self.fail(read_by_def(name));
        }
        self.mention(value, name.span);
        if self.env.depth_of(value) < self.env.depth() {
            self.discoveries.learn(Fact::Captured(declared.span));
            token.into_iter().for_each(|token| _ = self.read(token, hidden(name.span)));
        }
        value
    }

    pub fn assign_owner(&mut self, id: OwnerId, value: &'a Expr, span: Span) -> Var {
        let Owner { name, ty, .. } = self.owners.get(id).clone();
        if !self.context.targets.owners.contains(&id) {
            return self.fail(assigned_from_afar(&name, span));
        }
        self.discoveries.note_assignment(name.span, span);
        let value: Var = self.owned_value(value, &ty);
        self.require_owned(value, span);
        if let Some(token) = self.owners.get(id).held.token.filter(|token| self.is_alive(*token)) {
            let roots: Captures = self.env.type_of(token).captures.qualified(Mode::Consume);
            self.charge(&roots, token, &Action::End("assigns"), span);
            self.emit(Term::Dealloc(token), Type::UNIT, &[], hidden(span));
        }
        self.hold(id, value, span);
        self.unit(span)
    }

    /// The value for a plain `var`. If only an owning one could take it, the next pass makes it one.
    pub fn assigned_to_cell(&mut self, cell: Var, value: &'a Expr, content: &Type, span: Span) -> Var {
        let name: Option<Span> = self.env.name_of(cell).map(|name| name.span);
        let Some(name) = name.filter(|_| self.context.targets.may_own.contains(&cell)) else {
            return self.expr_at(value, content);
        };
        self.discoveries.note_assignment(name, span);
        let found: Var = self.owned_value(value, &content.stripped());
        let captures: Captures = self.env.type_of(found).captures;
        let fits: bool = captures.iter().all(|element| self.env.is_within(element, &content.captures));
        if !fits && self.env.is_owned(&captures) {
            self.discoveries.learn(Fact::Owning(name));
        }
        self.fit(found, content, &[], value.span).0
    }

    fn is_alive(&self, value: Var) -> bool {
        self.ledger.check_mention(&self.env, value, Span::default()).is_none()
    }

    /// The owning `var`s from before `code` that it assigns.
    pub fn rebound_in(&self, code: Span) -> Vec<OwnerId> {
        let is_rebound = |id: &OwnerId| -> bool {
            let name: Span = self.owners.get(*id).name.span;
            name.first < code.first && self.discoveries.is_assigned_in(name, code)
        };
        self.context.targets.owners.iter().copied().filter(is_rebound).collect()
    }

    /// Puts the value of each into its slot.
    pub fn stash(&mut self, owners: &[OwnerId], span: Span) {
        if self.ledger.has_jumped() {
            return;
        }
        for id in owners {
            let Owner { ty, slot, held: Held { value, .. }, .. } = self.owners.get(*id).clone();
            let roots: Captures = self.env.roots(&self.env.type_of(value).captures);
            self.charge(&roots.qualified(Mode::Consume), value, &Action::End("rebinds"), span);
            let witness: Captures =
                roots.iter().map(|root| Capability::new(root.var(), Mode::Write)).collect();
            let put: Term = primitive(
                Builtin::Put,
                Type::own(ty),
                vec![self.env.type_of(slot).captures, witness],
                vec![slot, value],
            );
            self.emit(put, Type::UNIT, &[], hidden(span));
        }
    }

    /// Takes the value of each out of its slot.
    pub fn unstash(&mut self, owners: &[OwnerId], span: Span) {
        for id in owners {
            let Owner { ty, slot, .. } = self.owners.get(*id).clone();
            let take: Term = primitive(
                Builtin::Take,
                Type::own(ty.clone()),
                vec![self.env.type_of(slot).captures],
                vec![slot],
            );
            let value: Var = self.emit_fresh(take, &ty, &[], hidden(span));
            self.hold(*id, value, span);
        }
    }

    /// Before the branches that stand in `code`.
    pub fn open_join(&self, code: Span) -> Join {
        let before = self.rebound_in(code).into_iter().map(|id| (id, self.owners.get(id).held));
        Join { before: before.collect(), gone: Vec::new(), span: code }
    }

    /// At the end of each branch.
    pub fn leave_branch(&mut self, join: &mut Join) {
        for (id, before) in join.before.clone() {
            let held: Held = self.owners.get(id).held;
            if self.is_alive(held.value) {
                self.stash(&[id], join.span);
            } else if !self.ledger.has_jumped() {
                join.gone.push(id);
            }
            self.owners.rebind(id, before);
        }
    }

    /// After the branches. A `var` that one has left dead stays so until it is assigned.
    pub fn close_join(&mut self, Join { before, gone, span }: Join) {
        for (id, Held { value, .. }) in before {
            if !gone.contains(&id) {
                self.unstash(&[id], span);
            } else if self.is_alive(value) {
                let roots: Captures =
                    self.env.roots(&self.env.type_of(value).captures).qualified(Mode::Consume);
                self.charge(&roots, value, &Action::End("rebinds"), span);
            }
        }
    }
}

fn primitive(builtin: Builtin, element: Type, captures: Vec<Captures>, args: Vec<Var>) -> Term {
    Term::Call(Box::new(Call { callee: Callee::Builtin(builtin), types: vec![element], captures, args }))
}
