//! Which threads run the sides of a `par`.
//!
//! Rust's threads share one pool. A side may block there to `join` a spawned thread, so a spawned thread
//! must never wait for that pool: it has a spare one to itself for each outermost `par`, or does without.

use super::{STACK_BYTES, demand};
use crate::boundary::Unchecked;
use rayon_core::{ThreadPool, ThreadPoolBuilder};
use std::cell::Cell;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{self, AtomicBool};
use std::sync::{LazyLock, Mutex};
use std::thread;

/// About as long as an idle worker looks for work.
const YIELDS_BEFORE_SLEEP: u32 = 64;

#[derive(Clone, Copy)]
pub(super) enum Role {
    Host,
    /// A host that is running the left side of a `par` itself.
    Busy,
    Spawned,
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

/// Not generic, so that the scheduler is compiled once and not for each `par`.
pub(super) fn run_both(left_forks: bool, left: Side<'_>, right: Side<'_>) {
    let (left, right) = (|| left.into_inner()(), || right.into_inner()());
    match ROLE.get() {
        Role::Worker => demand::offer(left, right),
        Role::Host if !left_forks => run_beside(&SHARED, left, right),
        Role::Host | Role::Busy => run_on(&SHARED, left, right),
        Role::Spawned => match SPARES.iter().find_map(|spare| spare.try_lock().ok()) {
            Some(mut spare) => run_on(spare.get_or_insert_with(new_pool), left, right),
            None => demand::without_forks(|| {
                left();
                right();
            }),
        },
    }
}

/// Moves both sides into the pool, where further forks are cheap.
///
/// Rayon may miss a thread that falls asleep just as a `join` offers a task. A second offer after a fence
/// cannot: that thread either sees the first, or is woken.
fn run_on(pool: &ThreadPool, left: impl FnOnce() + Send, right: impl FnOnce() + Send) {
    let left = || {
        atomic::fence(SeqCst);
        demand::offer(left, || ());
    };
    pool.install(|| demand::as_task(|| demand::offer(left, right)));
}

/// Keeps `left` on this thread, so that a short `par` puts no thread to sleep.
fn run_beside(pool: &ThreadPool, left: impl FnOnce(), right: impl FnOnce() + Send) {
    let is_done = AtomicBool::new(false);
    pool.in_place_scope(|scope| {
        scope.spawn(|_| {
            demand::as_task(right);
            is_done.store(true, Relaxed);
        });
        ROLE.set(Role::Busy);
        left();
        ROLE.set(Role::Host);
        for _ in (0..YIELDS_BEFORE_SLEEP).take_while(|_| !is_done.load(Relaxed)) {
            thread::yield_now();
        }
    });
}
