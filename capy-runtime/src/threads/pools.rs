//! Which threads run the sides of a `par`.

use super::workers::{self, Workers};
use super::{STACK_BYTES, Side, demand, host_pool};
use std::cell::Cell;

/// What a thread outside every pool is doing.
#[derive(Clone, Copy)]
pub(super) enum Role {
    /// Its stack may be small, so it leaves recursion to the workers.
    Host,
    /// A host that is running the left side of a `par` itself.
    Busy,
    /// A host that found no worker free, and does a worker's job.
    StandIn,
    Spawned,
}

thread_local! {
    pub(super) static ROLE: Cell<Role> = const { Cell::new(Role::Host) };
}

/// Not generic, so that the scheduler is compiled once and not for each `par`.
pub(super) fn run_both(left_forks: bool, left: Side<'_>, right: Side<'_>) {
    match host_pool::size() {
        Some(1) => run_alone(left, right),
        Some(_) => demand::offer(left, right, host_pool::SPARE_STACK_BYTES, host_pool::join),
        None => match Workers::get() {
            Some(workers) => run_with(workers, left_forks, left, right),
            None => run_alone(left, right),
        },
    }
}

fn run_alone(left: Side<'_>, right: Side<'_>) {
    demand::without_forks(|| {
        left();
        right();
    });
}

fn run_with(workers: &Workers, left_forks: bool, left: Side<'_>, right: Side<'_>) {
    let fork = |left: Side<'_>, right: Side<'_>| {
        demand::offer(left, right, spare_stack(), |left, right| workers.join(left, right));
    };
    match ROLE.get() {
        _ if workers::is_worker() => fork(left, right),
        Role::StandIn | Role::Spawned => fork(left, right),
        // Keeping `left` here means that a short `par` puts no thread to sleep.
        Role::Host if !left_forks => delegate(workers, right, Some(&mut || in_role(Role::Busy, left))),
        Role::Host | Role::Busy => delegate(workers, &mut || fork(left, right), None),
    }
}

/// The stack that this thread has for offers on debt.
fn spare_stack() -> usize {
    match ROLE.get() {
        _ if workers::is_worker() => workers::SPARE_STACK_BYTES,
        Role::Spawned => STACK_BYTES / 16,
        Role::Host | Role::Busy | Role::StandIn => 0,
    }
}

fn delegate(workers: &Workers, work: Side<'_>, meanwhile: Option<Side<'_>>) {
    if let Some(task) = workers.delegate(&mut || demand::as_task(&mut *work), meanwhile) {
        in_role(Role::StandIn, task);
    }
}

fn in_role(role: Role, work: Side<'_>) {
    let outer: Role = ROLE.replace(role);
    work();
    ROLE.set(outer);
}
