//! What a call demands of its capabilities.

use super::separation::{Interference, interference};
use crate::calculus::{Call, Callee, Capability, CaptureParam, Captures, Mode, Signature, Var};
use crate::span::Span;
use crate::surface::state::env::Env;
use crate::surface::state::ledger::Ledger;
use crate::surface::state::uses::{Action, Use};
use crate::surface::types::callable::Callable;

/// Uses that must be separate from those of every other party to a call.
pub struct Party {
    pub uses: Vec<Use>,
    /// The position of its capture parameter. `None` for the callee itself.
    pub param: Option<usize>,
    /// The argument whose `any` it is.
    pub argument: Option<Var>,
}

pub struct Demands {
    /// The callee, if it is one of them, comes last.
    pub parties: Vec<Party>,
    /// What the caller is charged.
    pub charged: Vec<Use>,
}

/// Two parties that are not separate.
pub struct Clash<'p> {
    pub first: &'p Party,
    pub second: &'p Party,
    pub found: Interference<'p>,
}

impl Demands {
    /// What the lock names of the callee's own. It must be alive, even where the call is not charged for it.
    pub fn of_callee(&self) -> &[Use] {
        self.parties.last().filter(|party| party.param.is_none()).map_or(&[], |party| &party.uses)
    }

    pub fn first_clash(&self, env: &mut Env, ledger: &mut Ledger) -> Option<Clash<'_>> {
        for (at, second) in self.parties.iter().enumerate() {
            for first in &self.parties[..at] {
                if let Some(found) = interference(env, ledger, &first.uses, &second.uses) {
                    return Some(Clash { first, second, found });
                }
            }
        }
        None
    }
}

pub fn demands(env: &Env, callable: &Callable, call: &Call, arg_spans: &[Span], span: Span) -> Demands {
    let signature: &Signature = &callable.signature;
    let mut parties: Vec<Party> = Vec::new();
    for (index, (param, set)) in signature.captures.iter().zip(&call.captures).enumerate() {
        if !set.is_empty() {
            parties.push(Party {
                uses: argument_uses(env, callable, call, param, set, arg_spans, span),
                param: Some(index),
                argument: param.role.param().map(|at| call.args[at]),
            });
        }
    }
    let mut charged: Vec<Use> = parties.iter().flat_map(|party| party.uses.clone()).collect();
    if let Callee::Var(function) = call.callee {
        let own: Vec<Use> = Use::each(&callable.captures, function, &Action::Call, span);
        charged.extend(own.iter().cloned());
        for named in &signature.domain() {
            let position: Option<usize> = argument_reaching(env, &call.args, &named.clone().into());
            charged.push(match position {
                Some(at) => Use {
                    capability: named.clone(),
                    via: call.args[at],
                    action: callable.passing(),
                    span: arg_spans[at],
                },
                None => Use { capability: named.clone(), via: function, action: Action::Call, span },
            });
        }
        if !parties.is_empty() {
            let uses: Vec<Use> = [own, Use::each(&signature.spine(), function, &Action::Call, span)].concat();
            parties.push(Party { uses, param: None, argument: None });
        }
    }
    Demands { parties, charged }
}

fn argument_reaching(env: &Env, args: &[Var], set: &Captures) -> Option<usize> {
    let roots: Captures = env.roots(set);
    args.iter().position(|arg| roots.iter().any(|root| env.reaches(*arg, root.var())))
}

fn reach(env: &Env, value: Var) -> Captures {
    env.roots(&env.type_of(value).named_captures())
}

fn argument_uses(
    env: &Env,
    callable: &Callable,
    call: &Call,
    param: &CaptureParam,
    set: &Captures,
    arg_spans: &[Span],
    span: Span,
) -> Vec<Use> {
    let set: Captures = if param.role.is_owned() { set.qualified(Mode::Consume) } else { set.clone() };
    let position: Option<usize> = param.role.param().or_else(|| argument_reaching(env, &call.args, &set));
    match (position, call.callee) {
        (Some(0), Callee::Builtin(_)) if callable.receiver.is_some() && !param.role.is_owned() => {
            Use::each(&set, call.args[0], &Action::Access, arg_spans[0])
        }
        (Some(0), _) if callable.receiver.is_some() => {
            Use::each(&set, call.args[0], &Action::Invoke(callable.description.clone()), arg_spans[0])
        }
        (Some(at), _) => {
            let own: Captures = reach(env, call.args[at]);
            let passed = |capability: &Capability| -> Use {
                // The argument may only read what a later one, which names it, writes. That one is then to blame.
                let roots: Captures = env.roots_of(capability);
                let explains = |reached: &Captures| -> bool { roots.iter().all(|root| reached.covers(root)) };
                let is_own: bool = param.role.is_owned() || explains(&own);
                let at: usize = (at + 1..call.args.len())
                    .find(|later| !is_own && explains(&reach(env, call.args[*later])))
                    .unwrap_or(at);
                Use {
                    capability: capability.clone(),
                    via: call.args[at],
                    action: callable.passing(),
                    span: arg_spans[at],
                }
            };
            set.iter().map(passed).collect()
        }
        (None, _) => Use::each(&set, Var::UNKNOWN, &callable.passing(), span),
    }
}
