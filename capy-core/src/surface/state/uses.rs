//! A use of a capability.

use crate::calculus::{Capability, Captures, Var};
use crate::span::Span;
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

impl Use {
    pub fn each(set: &Captures, via: Var, action: &Action, span: Span) -> Vec<Use> {
        set.iter()
            .map(|capability| Use { capability: capability.clone(), via, action: action.clone(), span })
            .collect()
    }
}

pub fn use_set(uses: &[Use]) -> Captures {
    uses.iter().map(|used| used.capability.clone()).collect()
}
