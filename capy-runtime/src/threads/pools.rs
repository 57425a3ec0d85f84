//! Which threads run the sides of a `par`.
//!
//! Rust's threads share one pool. A side may block there to `join` a spawned thread, so a spawned thread
//! must never wait for that pool: it has a spare one to itself for each outermost `par`, or does without.

use super::STACK_BYTES;
use crate::boundary::Unchecked;
use rayon_core::{ThreadPool, ThreadPoolBuilder};
use std::cell::Cell;
use std::sync::{LazyLock, Mutex};
use std::thread;

#[derive(Clone, Copy)]
pub(super) enum Role {
    Host,
    Spawned,
    /// A spawned thread inside a `par` that found no spare pool.
    Alone,
    Worker,
}

/// One side of a `par`. It does not panic.
pub(super) type Side<'a> = Unchecked<&'a mut dyn FnMut()>;

thread_local! {
    pub(super) static ROLE: Cell<Role> = const { Cell::new(Role::Host) };
}

static SHARED: LazyLock<ThreadPool> = LazyLock::new(new_pool);
static SPARES: [Mutex<Option<ThreadPool>>; 4] = [const { Mutex::new(None) }; 4];

fn new_pool() -> ThreadPool {
    ThreadPoolBuilder::new()
        .num_threads(thread::available_parallelism().map_or(2, |cores| cores.get().max(2)))
        .thread_name(|index| format!("capy-{index}"))
        .stack_size(STACK_BYTES)
        .start_handler(|_| ROLE.set(Role::Worker))
        .build()
        .expect("capy: cannot start the threads for `par`")
}

/// A worker that already has a task waiting to be stolen gains nothing from offering another.
#[inline(always)]
pub(super) fn forking_helps() -> bool {
    match ROLE.get() {
        Role::Worker => rayon_core::current_thread_has_pending_tasks() != Some(true),
        Role::Host | Role::Spawned => true,
        Role::Alone => false,
    }
}

/// Not generic, so that the scheduler is compiled once and not for each `par`.
pub(super) fn run_both(left: Side<'_>, right: Side<'_>) {
    match ROLE.get() {
        Role::Worker => {
            rayon_core::join(|| left.into_inner()(), || right.into_inner()());
        }
        Role::Host => run_on(&SHARED, left, right),
        role @ (Role::Spawned | Role::Alone) => match SPARES.iter().find_map(|spare| spare.try_lock().ok()) {
            Some(mut spare) => run_on(spare.get_or_insert_with(new_pool), left, right),
            None => {
                ROLE.set(Role::Alone);
                left.into_inner()();
                right.into_inner()();
                ROLE.set(role);
            }
        },
    }
}

/// Rayon promises to wake a thread for a task from outside the pool, but not for one of a `join`.
fn run_on(pool: &ThreadPool, left: Side<'_>, right: Side<'_>) {
    pool.in_place_scope(|scope| {
        scope.spawn(|_| left.into_inner()());
        scope.spawn(|_| right.into_inner()());
    });
}
