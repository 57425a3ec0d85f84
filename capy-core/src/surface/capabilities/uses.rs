//! Use sets, and what consuming does to later uses.

use crate::calculus::{Capability, Captures, Mode, Var};
use crate::diagnostic::{Code, Diagnostic};
use crate::span::Span;
use crate::surface::Checker;
use crate::surface::state::vars::{Root, Tenure};
use std::rc::Rc;

/// One use of a capability, with what is needed to explain it.
#[derive(Clone)]
pub struct Use {
    pub capability: Capability,
    /// The value through which it is used.
    pub via: Var,
    pub action: Action,
    pub span: Span,
}

#[derive(Clone)]
pub enum Action {
    /// Reads or writes it, as the mode says.
    Access,
    Call,
    /// Gives it to the function of this description.
    Pass(Rc<str>),
    /// Calls the method of this description on it.
    Invoke(Rc<str>),
    /// Ends it, as the verb says: "frees" or "freezes".
    End(&'static str),
    /// Widens it to `fresh`.
    Return,
}

/// The use that consumed a root.
pub type Kill = Use;

#[derive(Default)]
pub struct Frame {
    /// The first variable of the innermost loop of this function.
    pub loop_start: Option<Var>,
    /// What the function consumes but has not made.
    pub taken: Vec<Var>,
    /// The outer capabilities that the body takes to be separate from the function's parameters.
    pub assumed: Captures,
}

impl Use {
    pub fn each(set: &Captures, via: Var, action: &Action, span: Span) -> Vec<Use> {
        set.iter()
            .map(|capability| Use { capability: capability.clone(), via, action: action.clone(), span })
            .collect()
    }
}

impl Checker<'_> {
    pub fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("the block's own frame is never left")
    }

    /// Checks and records that `via` is used to reach `set`.
    pub fn charge(&mut self, set: &Captures, via: Var, action: &Action, span: Span) {
        let uses: Vec<Use> = Use::each(set, via, action, span);
        self.admit(&uses);
        self.commit(uses);
    }

    /// Checks uses that happen at once: all that they reach is alive, and all that they consume may be.
    pub fn admit(&mut self, uses: &[Use]) {
        for used in uses {
            for root in &self.roots_of(&used.capability) {
                self.require_alive(used, root.var());
                if root.mode == Mode::Consume {
                    self.require_consumable(used, root.var());
                }
            }
        }
    }

    pub fn commit(&mut self, uses: Vec<Use>) {
        self.budget.spend(uses.len());
        // The block is rejected by now, and the calls that are under way must not go on growing their captures.
        if self.budget.is_spent() {
            return;
        }
        for used in uses {
            for root in self.roots_of(&used.capability).iter().filter(|root| root.mode == Mode::Consume) {
                let consuming: Use = Use { capability: root.clone(), ..used.clone() };
                self.kill(root.var(), consuming.clone());
                self.uses.push(consuming);
            }
            if used.capability.mode != Mode::Consume {
                self.uses.push(used);
            }
        }
    }

    /// Naming a value is no use of it, but there is no point in naming a dead one.
    pub fn mention(&mut self, var: Var, span: Span) {
        let Some(value) = self.value(var).filter(|value| !value.ty.captures.is_empty()) else { return };
        let Some(dead) = value.roots.iter().find(|root| self.kill_of(root.var()).is_some()) else { return };
        let used: Use = Use { capability: dead.clone(), via: var, action: Action::Access, span };
        self.require_alive(&used, used.capability.var());
    }

    fn kill_of(&self, root: Var) -> Option<&Kill> {
        Some(&self.kills[self.root(root)?.killed?].1)
    }

    pub fn require_alive(&mut self, used: &Use, root: Var) {
        let Some(kill) = self.kill_of(root).cloned() else { return };
        let error: Diagnostic = self.consumed_error(used, &kill, root);
        self.conflict(error, root, &[used, &kill]);
    }

    fn require_consumable(&mut self, used: &Use, root: Var) {
        let is_outside_loop: bool = self.frame().loop_start.is_some_and(|start| root < start);
        let error: Diagnostic = match self.root(root) {
            Some(info) if !info.is_owned() || info.is_field => self.not_owned_error(used, root),
            _ if is_outside_loop => {
                let name: String = self.root_name(root);
                Diagnostic::new(
                    Code::Consumed,
                    used.span,
                    format!("this loop consumes {name}, which its next round would need"),
                )
                .note(format!("the loop {}", self.tell(used, root)))
                .help(format!("make {name} inside the loop, or consume it after the loop"))
            }
            _ => return,
        };
        self.conflict(error, root, &[used]);
    }

    fn kill(&mut self, var: Var, kill: Kill) {
        let (position, depth): (usize, usize) = (self.kills.len(), self.depth());
        let Some(root): Option<&mut Root> =
            self.root_mut(var).filter(|root| root.killed.is_none() && root.is_owned())
        else {
            return;
        };
        root.killed = Some(position);
        if (root.depth < depth || root.tenure != Tenure::Made) && !self.frame().taken.contains(&var) {
            self.frame().taken.push(var);
        }
        self.kills.push((var, kill));
    }

    /// Takes back the kills after the first `kept`, and gives them.
    pub fn revive(&mut self, kept: usize) -> Vec<(Var, Kill)> {
        let undone: Vec<(Var, Kill)> = self.kills.split_off(kept);
        for (var, _) in &undone {
            self.root_mut(*var).into_iter().for_each(|root| root.killed = None);
        }
        undone
    }

    pub fn kill_again(&mut self, kills: Vec<(Var, Kill)>) {
        kills.into_iter().for_each(|(var, kill)| self.kill(var, kill));
    }

    /// The uses after the first `skipped`, as seen from outside the variables that `is_local`.
    pub fn uses_outside(&self, skipped: usize, is_local: &dyn Fn(Var) -> bool) -> Vec<Use> {
        let mut outside: Vec<Use> = Vec::new();
        let mut seen: Captures = Captures::EMPTY;
        for used in &self.uses[skipped..] {
            for capability in &self.without_local_paths(&used.capability.clone().into(), is_local) {
                if !is_local(capability.var()) && !seen.covers(capability) {
                    seen.insert(capability.clone());
                    outside.push(Use { capability: capability.clone(), ..used.clone() });
                }
            }
        }
        outside
    }
}

pub fn use_set(uses: &[Use]) -> Captures {
    uses.iter().map(|used| used.capability.clone()).collect()
}
