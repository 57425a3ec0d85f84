//! The uses so far, and what consuming does to later ones.

pub mod flow;
#[cfg(test)]
mod tests;

use super::env::Env;
use super::uses::{Action, Use};
use super::vars::Tenure;
use crate::calculus::{Capability, Captures, Mode, Var};
use crate::span::Span;
use rustc_hash::FxHashMap;

pub struct Ledger {
    /// The functions around the current expression; the first is the block itself.
    frames: Vec<Frame>,
    /// Every use so far in those functions, in order.
    uses: Vec<Use>,
    /// Each root that is gone, and the use that consumed it.
    kills: Vec<(Var, Use)>,
    /// The position of each root in `kills`.
    killed: FxHashMap<Var, usize>,
}

#[derive(Default)]
struct Frame {
    /// The first variable of the innermost loop of this function.
    loop_start: Option<Var>,
    /// What the function consumes but has not made.
    taken: Vec<Var>,
    /// The outer capabilities that the body takes to be separate from the function's parameters.
    assumed: Captures,
    /// Whether the current path has jumped away, so that what follows never runs.
    has_jumped: bool,
}

/// The ledger at one moment.
#[derive(Clone, Copy)]
pub struct Mark {
    frames: usize,
    uses: usize,
    kills: usize,
}

/// Kills that were taken back.
pub struct Revived(Vec<(Var, Use)>);

/// The functions and kills that `suspend` set aside.
#[must_use]
pub struct Suspended(Vec<Frame>, Revived);

/// Why `used` may not reach `root`.
pub struct Violation {
    pub used: Use,
    pub root: Var,
    pub reason: Reason,
}

pub enum Reason {
    /// This earlier use consumed the root.
    Consumed(Use),
    /// It consumes a root that is borrowed, or that a field holds.
    NotOwned,
    /// It consumes a root from outside the loop that it stands in.
    Repeated,
}

impl Default for Ledger {
    fn default() -> Ledger {
        let (uses, kills, killed) = Default::default();
        Ledger { frames: vec![Frame::default()], uses, kills, killed }
    }
}

impl Ledger {
    /// Judges uses that happen at once: all that they reach must be alive, and all that they consume may be.
    #[must_use]
    pub fn admit(&self, env: &Env, uses: &[Use]) -> Vec<Violation> {
        let mut violations: Vec<Violation> = Vec::new();
        for used in uses {
            for root in &env.roots_of(&used.capability) {
                violations.extend(self.check_alive(used, root.var()));
                if root.mode == Mode::Consume {
                    violations.extend(self.check_consumable(env, used, root.var()));
                }
            }
        }
        violations
    }

    /// Judges only whether all that `uses` reach is alive.
    #[must_use]
    pub fn dead_among(&self, env: &Env, uses: &[Use]) -> Vec<Violation> {
        let mut violations: Vec<Violation> = Vec::new();
        for used in uses {
            let roots: Captures = env.roots_of(&used.capability);
            violations.extend(roots.iter().filter_map(|root| self.check_alive(used, root.var())));
        }
        violations
    }

    /// Naming a value is no use of it, but there is no point in naming a dead one.
    pub fn check_mention(&self, env: &Env, var: Var, span: Span) -> Option<Violation> {
        let value = env.value(var).filter(|value| !value.ty.captures.is_empty())?;
        let dead: &Capability = value.roots.iter().find(|root| self.is_consumed(root.var()))?;
        self.check_alive(
            &Use { capability: dead.clone(), via: var, action: Action::Access, span },
            dead.var(),
        )
    }

    fn check_alive(&self, used: &Use, root: Var) -> Option<Violation> {
        let (_, kill) = &self.kills[*self.killed.get(&root)?];
        Some(Violation { used: used.clone(), root, reason: Reason::Consumed(kill.clone()) })
    }

    fn check_consumable(&self, env: &Env, used: &Use, root: Var) -> Option<Violation> {
        let loop_start: Option<Var> = self.frames.last().and_then(|frame| frame.loop_start);
        let reason: Reason = match env.root(root) {
            Some(info) if !info.is_owned() || info.is_field => Reason::NotOwned,
            _ if loop_start.is_some_and(|start| root < start) => Reason::Repeated,
            _ => return None,
        };
        Some(Violation { used: used.clone(), root, reason })
    }

    /// Records `uses`, and ends the roots that they consume.
    pub fn commit(&mut self, env: &mut Env, uses: Vec<Use>) {
        env.spend(uses.len());
        // The block is rejected by now, and the calls that are under way must not go on growing their captures.
        if env.is_exhausted() {
            return;
        }
        for used in uses {
            for root in env.roots_of(&used.capability).iter().filter(|root| root.mode == Mode::Consume) {
                let consuming: Use = Use { capability: root.clone(), ..used.clone() };
                self.kill(env, root.var(), consuming.clone());
                self.uses.push(consuming);
            }
            if used.capability.mode != Mode::Consume {
                self.uses.push(used);
            }
        }
    }

    fn kill(&mut self, env: &Env, var: Var, kill: Use) {
        let Some(root) = env.root(var).filter(|root| root.is_owned() && !self.is_consumed(var)) else {
            return;
        };
        let is_taken: bool = root.depth < self.frames.len() - 1 || root.tenure != Tenure::Made;
        if is_taken && !self.frame().taken.contains(&var) {
            self.frame().taken.push(var);
        }
        self.killed.insert(var, self.kills.len());
        self.kills.push((var, kill));
    }

    pub fn is_consumed(&self, root: Var) -> bool {
        self.killed.contains_key(&root)
    }

    /// Each root that is gone, and where it was consumed.
    pub fn consumed(&self) -> Vec<(Var, Span)> {
        self.kills.iter().map(|(root, kill)| (*root, kill.span)).collect()
    }

    pub fn mark(&self) -> Mark {
        Mark { frames: self.frames.len(), uses: self.uses.len(), kills: self.kills.len() }
    }

    /// Forgets the uses and kills since `mark`.
    pub fn undo(&mut self, mark: Mark) {
        self.uses.truncate(mark.uses);
        self.revive(mark);
    }

    /// Takes back the kills since `mark`, and gives them.
    pub fn revive(&mut self, mark: Mark) -> Revived {
        let undone: Vec<(Var, Use)> = self.kills.split_off(mark.kills);
        for (root, _) in &undone {
            self.killed.remove(root);
        }
        Revived(undone)
    }

    pub fn kill_again(&mut self, env: &Env, revived: Revived) {
        revived.0.into_iter().for_each(|(root, kill)| self.kill(env, root, kill));
    }

    /// Sets aside the functions entered and the kills made since `mark`.
    pub fn suspend(&mut self, mark: Mark) -> Suspended {
        Suspended(self.frames.split_off(mark.frames), self.revive(mark))
    }

    pub fn resume(&mut self, env: &Env, Suspended(frames, revived): Suspended) {
        self.frames.extend(frames);
        self.kill_again(env, revived);
    }

    pub fn uses_since(&self, mark: Mark) -> &[Use] {
        &self.uses[mark.uses..]
    }

    /// The uses since `mark`, as seen from outside the variables that `is_local`.
    pub fn uses_outside(&self, env: &Env, mark: Mark, is_local: &dyn Fn(Var) -> bool) -> Vec<Use> {
        let mut outside: Vec<Use> = Vec::new();
        let mut seen: Captures = Captures::EMPTY;
        for used in self.uses_since(mark) {
            for capability in &env.without_local_paths(&used.capability.clone().into(), is_local) {
                if !is_local(capability.var()) && !seen.covers(capability) {
                    seen.insert(capability.clone());
                    outside.push(Use { capability: capability.clone(), ..used.clone() });
                }
            }
        }
        outside
    }

    fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("the block's own frame is never left")
    }

    pub fn enter_function(&mut self) -> Mark {
        let mark: Mark = self.mark();
        self.frames.push(Frame::default());
        mark
    }

    /// Forgets what the body did, which happens only at a call. Gives what the body has `assume`d.
    pub fn leave_function(&mut self, entered: Mark) -> Captures {
        self.undo(entered);
        self.frames.pop().map(|frame| frame.assumed).unwrap_or_default()
    }

    /// The roots before `start` are outside the innermost loop. Gives the start of the loop around it.
    pub fn replace_loop(&mut self, start: Option<Var>) -> Option<Var> {
        std::mem::replace(&mut self.frame().loop_start, start)
    }

    /// What the function at `depth` consumes but has not made.
    pub fn taken(&self, depth: usize) -> &[Var] {
        &self.frames[depth].taken
    }

    /// Notes that the function at `depth` takes `outer` to be separate from its parameters.
    pub fn assume(&mut self, depth: usize, outer: Capability) {
        self.frames[depth].assumed.insert(outer);
    }
}
