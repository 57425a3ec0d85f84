//! Branches and jumps: which kills hold where paths meet.

use super::{Ledger, Mark, Reason, Revived, Violation};
use crate::calculus::{Mode, Var};
use crate::surface::state::env::Env;
use crate::surface::state::uses::Use;

/// A choice between branches, of which some have been checked.
pub struct Fork {
    before: Mark,
    had_jumped: bool,
    /// The kills of the branches that reach their end.
    kills: Vec<(Var, Use)>,
    all_jump: bool,
}

/// The end of a block that jumps may go to.
pub struct Landing {
    before: Mark,
    had_jumped: bool,
    /// The kills on the way of each jump. `None` until there is one.
    kills: Option<Vec<(Var, Use)>>,
}

impl Ledger {
    pub fn fork(&mut self) -> Fork {
        Fork {
            before: self.mark(),
            had_jumped: std::mem::take(&mut self.frame().has_jumped),
            kills: Vec::new(),
            all_jump: true,
        }
    }

    /// Goes back to the state before the branches.
    pub fn end_branch(&mut self, fork: &mut Fork) {
        let Revived(kills) = self.revive(fork.before);
        if !std::mem::take(&mut self.frame().has_jumped) {
            fork.kills.extend(kills);
            fork.all_jump = false;
        }
    }

    pub fn merge(&mut self, env: &Env, fork: Fork) {
        self.frame().has_jumped = fork.had_jumped || fork.all_jump;
        self.kill_again(env, Revived(fork.kills));
    }

    /// Whether the current path has jumped away, so that what follows never runs.
    pub fn has_jumped(&mut self) -> bool {
        self.frame().has_jumped
    }

    pub fn landing(&mut self) -> Landing {
        Landing { before: self.mark(), had_jumped: std::mem::take(&mut self.frame().has_jumped), kills: None }
    }

    /// The current path ends here, and goes on at `landing`, or in the caller.
    pub fn jump(&mut self, landing: Option<&mut Landing>) {
        if let Some(landing) = landing {
            landing.kills.get_or_insert_default().extend_from_slice(&self.kills[landing.before.kills..]);
        }
        self.frame().has_jumped = true;
    }

    pub fn land(&mut self, env: &Env, Landing { before, had_jumped, kills }: Landing) {
        if let Some(kills) = kills {
            if std::mem::take(&mut self.frame().has_jumped) {
                self.revive(before);
            }
            self.kill_again(env, Revived(kills));
        }
        self.frame().has_jumped |= had_jumped;
    }

    /// Takes back the kills since `mark` of roots older than `start`, which the next round of a loop would repeat.
    pub fn take_repeated(&mut self, env: &Env, mark: Mark, start: Var) -> Vec<Violation> {
        let (repeated, own): (Vec<_>, Vec<_>) =
            self.revive(mark).0.into_iter().partition(|(root, _)| *root < start);
        self.kill_again(env, Revived(own));
        repeated.into_iter().map(|(root, used)| Violation { used, root, reason: Reason::Repeated }).collect()
    }

    /// The first use since `mark` that consumes a root older than `start`, on any path.
    pub fn consumption_since(&self, mark: Mark, start: Var) -> Option<Use> {
        let consumes =
            |used: &&Use| -> bool { used.capability.mode == Mode::Consume && used.capability.var() < start };
        self.uses_since(mark).iter().find(consumes).cloned()
    }
}
