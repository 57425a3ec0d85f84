//! `par` in programs that have threads of their own.

use crate::support::*;
use capy_runtime::capy;
use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::panic;
use std::sync::{Barrier, Mutex};
use std::thread::{self, ThreadId};
use std::time::Duration;

capy! {
    pub def leaves(depth: Int, visit: () ->{any.rd} Unit): Int =
        if depth == 0 then { visit(); 1 }
        else
            val (a, b) = join(leaves(depth - 1, visit), leaves(depth - 1, visit))
            a + b

    pub def both(left: () ->{any.rd} Unit, right: () ->{any.rd} Unit): Unit = par(left(), right())

    pub def chain(length: Int): Int =
        if length == 0 then 0
        else
            val (a, b) = join(1, chain(length - 1))
            a + b

    pub def walk_left(length: Int, visit: () ->{any.rd} Unit): Unit =
        if length > 0 then par(walk_left(length - 1, visit), visit())

    pub def walk_right(length: Int, visit: () ->{any.rd} Unit): Unit =
        if length > 0 then par(visit(), walk_right(length - 1, visit))
}

fn left_chain(length: i64, visit: &(dyn Fn() + Sync)) {
    walk_left(length, visit);
}

fn right_chain(length: i64, visit: &(dyn Fn() + Sync)) {
    walk_right(length, visit);
}

/// Long enough for other threads to take offers.
fn pause() {
    thread::sleep(Duration::from_micros(100));
}

fn threads_used(depth: i64) -> HashSet<ThreadId> {
    let used = Mutex::new(HashSet::new());
    let visit = || {
        used.lock().unwrap().insert(thread::current().id());
        pause();
    };
    assert_eq!(leaves(depth, visit), 1 << depth);
    used.into_inner().unwrap()
}

/// Panics if the thread is in such a call already.
fn borrowing_leaves() -> i64 {
    thread_local! {
        static SCRATCH: RefCell<i64> = const { RefCell::new(3) };
    }
    SCRATCH.with_borrow_mut(|depth| leaves(*depth, pause))
}

#[test]
fn many_calls_from_rayon_do_not_pile_up_on_one_stack() {
    with_each_size(|_| assert_eq!(sum_of(20_000, &|| leaves(5, || ())), 20_000 << 5));
}

#[test]
fn a_waiting_rayon_worker_runs_none_of_its_other_jobs() {
    with_each_size(|_| {
        let depth = Mutex::new(3);
        assert_eq!(sum_of(50, &|| leaves(*depth.lock().unwrap(), pause)), 400);
        assert_eq!(sum_of(200, &borrowing_leaves), 1600);
    });
}

#[test]
fn a_waiting_side_runs_no_other_side() {
    with_each_size(|_| {
        let depth = Mutex::new(3);
        let locking = || assert_eq!(leaves(*depth.lock().unwrap(), pause), 8);
        assert_eq!(leaves(5, locking), 32);
        assert_eq!(leaves(6, || assert_eq!(borrowing_leaves(), 8)), 64);
        assert_eq!(leaves(2, || assert_eq!(sum_of(20, &borrowing_leaves), 160)), 4);
    });
}

#[test]
fn sides_may_call_back_into_the_pool_of_their_caller() {
    with_each_size(|size| {
        let pool = pool_of(size);
        let call_back = || assert_eq!(pool.install(|| sum_of(4, &|| leaves(2, pause))), 16);
        assert_eq!(pool.install(|| sum_of(16, &|| leaves(2, call_back))), 64);
        assert_eq!(leaves(3, call_back), 8);
        assert_eq!(sum_of(16, &|| leaves(2, || assert_eq!(sum_of(4, &|| leaves(1, pause)), 8))), 64);

        let depth = Mutex::new(3);
        let locking = || leaves(*depth.lock().unwrap(), || pool.install(pause));
        assert_eq!(pool.install(|| sum_of(32, &locking)), 256);
    });
}

#[test]
fn sides_may_wait_for_host_threads_that_fork() {
    with_each_size(|_| {
        let on_thread = || {
            thread::scope(|scope| {
                scope.spawn(|| both(pause, || assert_eq!(leaves(3, pause), 8)));
            });
        };
        assert_eq!(leaves(6, on_thread), 64);
        assert_eq!(sum_of(8, &|| leaves(3, on_thread)), 64);
    });
}

#[test]
fn a_par_on_an_idle_rayon_pool_runs_both_sides_at_once() {
    with_each_size(|size| {
        let (pool, barrier) = (pool_of(size + 1), Barrier::new(2));
        let leaders = Mutex::new(0);
        let side = || {
            let leads: bool = barrier.wait().is_leader();
            *leaders.lock().unwrap() += i32::from(leads);
        };
        pool.install(|| (0..200).for_each(|_| both(side, side)));
        assert_eq!(leaders.into_inner().unwrap(), 200);
    });
}

#[test]
fn a_panic_leaves_every_pool_usable() {
    with_each_size(|_| {
        let fails = || panic::catch_unwind(|| leaves(3, || panic::resume_unwind(Box::new(())))).is_err();
        assert!(fails());
        assert_eq!(sum_of(16, &|| i64::from(fails()) + leaves(3, pause)), 16 * 9);
        assert_eq!(leaves(3, pause), 8);
    });
}

#[test]
fn rayon_num_threads_is_the_number_of_threads() {
    with_each_size(|size| {
        assert!(threads_used(8).len() <= size);
        let barrier = Barrier::new(size);
        assert_eq!(leaves(size.ilog2().into(), || _ = barrier.wait()), size as i64);
    });
}

#[test]
fn a_meaningless_rayon_num_threads_is_ignored() {
    for threads in ["0", "", "-1", "many"] {
        in_child(this_binary(), threads, || {
            let barrier = Barrier::new(2);
            assert_eq!(leaves(1, || _ = barrier.wait()), 2);
        });
    }
}

#[test]
fn recursion_leaves_a_small_stack_when_a_worker_is_free() {
    in_child(this_binary(), "2", || {
        let caller = thread::Builder::new().stack_size(128 << 10).spawn(|| chain(3000)).unwrap();
        assert_eq!(caller.join().unwrap(), 3000);
    });
}

#[test]
#[cfg(target_os = "linux")]
fn sides_run_in_turn_where_no_thread_can_start() {
    without_threads(|| assert_eq!(threads_used(5), HashSet::from([thread::current().id()])));
}

#[test]
fn a_chain_spreads_whichever_side_recurses() {
    in_child(this_binary(), "2", || {
        for walk in [left_chain as fn(i64, &(dyn Fn() + Sync)), right_chain] {
            let visits = Mutex::new(HashMap::<ThreadId, i64>::new());
            walk(2000, &|| {
                *visits.lock().unwrap().entry(thread::current().id()).or_default() += 1;
                pause();
            });
            let visits: Vec<i64> = visits.into_inner().unwrap().into_values().collect();
            assert_eq!(visits.iter().sum::<i64>(), 2000);
            assert!(visits.iter().all(|count| *count < 1800), "{visits:?}");
        }
    });
}

#[test]
fn offers_leave_stack_for_a_long_chain_on_the_left() {
    with_each_size(|size| {
        let visits = capy_runtime::Atomic::new(0);
        let length: i64 = if size > 1 { 30_000 } else { 3000 };
        left_chain(length, &|| _ = visits.add(1));
        pool_of(2).install(|| left_chain(3000, &|| _ = visits.add(1)));
        assert_eq!(visits.get(), length + 3000);
    });
}
