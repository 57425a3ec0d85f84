use super::{Ledger, Reason, Violation};
use crate::calculus::{Captures, Mode, Var};
use crate::span::Span;
use crate::surface::state::budget::Budget;
use crate::surface::state::env::Env;
use crate::surface::state::uses::{Action, Use};
use crate::surface::state::vars::{Root, Tenure, VarInfo};

fn with_root(tenure: Tenure) -> (Env, Ledger, Var) {
    let mut env: Env = Env::new(Budget::for_tokens(0));
    let root: Var = env.fresh();
    env.define(root, VarInfo::Root(Root::new(tenure, 0, Span::default())));
    (env, Ledger::default(), root)
}

fn uses(root: Var, mode: Mode) -> Vec<Use> {
    Use::each(&Captures::of(root, mode), root, &Action::Access, Span::default())
}

#[test]
fn a_consumed_root_is_dead_until_that_is_undone() {
    let (mut env, mut ledger, root) = with_root(Tenure::Made);
    let before = ledger.mark();
    assert!(ledger.admit(&env, &uses(root, Mode::Consume)).is_empty());
    ledger.commit(&mut env, uses(root, Mode::Consume));
    let refused = ledger.admit(&env, &uses(root, Mode::Read));
    assert!(
        matches!(refused[..], [Violation { root: dead, reason: Reason::Consumed(_), .. }] if dead == root)
    );
    ledger.undo(before);
    assert!(ledger.admit(&env, &uses(root, Mode::Read)).is_empty());
}

#[test]
fn a_borrowed_root_can_be_written_but_not_consumed() {
    let (env, ledger, root) = with_root(Tenure::Lent);
    assert!(ledger.admit(&env, &uses(root, Mode::Write)).is_empty());
    let refused = ledger.admit(&env, &uses(root, Mode::Consume));
    assert!(matches!(refused[..], [Violation { reason: Reason::NotOwned, .. }]));
}

#[test]
fn a_loop_consumes_only_what_it_makes() {
    let (mut env, mut ledger, outer) = with_root(Tenure::Made);
    ledger.replace_loop(Some(env.next_var()));
    let inner: Var = env.new_root(Span::default());
    assert!(ledger.admit(&env, &uses(inner, Mode::Consume)).is_empty());
    let refused = ledger.admit(&env, &uses(outer, Mode::Consume));
    assert!(matches!(refused[..], [Violation { reason: Reason::Repeated, .. }]));
}

#[test]
fn defining_a_function_consumes_nothing() {
    let (mut env, mut ledger, root) = with_root(Tenure::Made);
    let entered = ledger.enter_function();
    ledger.commit(&mut env, uses(root, Mode::Consume));
    assert_eq!(ledger.taken(1), [root]);
    ledger.leave_function(entered);
    assert!(!ledger.is_consumed(root));
}
