//! `par` in programs that have threads of their own.
//!
//! The number of workers is fixed for a process, so each test runs itself again in a child, which is killed if it hangs.

use capy_runtime::capy;
use rayon_core::{ThreadPool, ThreadPoolBuilder};
use std::cell::RefCell;
use std::collections::HashSet;
use std::process::{Command, Stdio};
use std::sync::{Barrier, Mutex};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};
use std::{env, panic};

const SIZES: [usize; 3] = [1, 2, 8];
const PATIENCE: Duration = Duration::from_secs(120);
const IN_CHILD: &str = "CAPY_TEST_CHILD";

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
}

/// Runs `scenario` in a child that `command` starts, given the test binary and its arguments.
fn in_child(mut command: Command, threads: &str, scenario: impl FnOnce()) {
    if let Ok(wanted) = env::var(IN_CHILD) {
        if wanted == threads {
            scenario();
        }
        return;
    }
    let test: String = thread::current().name().unwrap().to_owned();
    assert_ne!(test, "main", "the harness no longer names a thread after its test");
    command.stdout(Stdio::null()).args([&test, "--exact", "--test-threads=1", "--nocapture"]);
    let mut child = command.env(IN_CHILD, threads).env("RAYON_NUM_THREADS", threads).spawn().unwrap();
    let start = Instant::now();
    while child.try_wait().unwrap().is_none() && start.elapsed() < PATIENCE {
        thread::sleep(Duration::from_millis(10));
    }
    child.kill().unwrap();
    assert!(child.wait().unwrap().success(), "failed or hung with RAYON_NUM_THREADS={threads}");
}

fn this_binary() -> Command {
    Command::new(env::current_exe().unwrap())
}

fn with_each_size(scenario: impl Fn(usize)) {
    for size in SIZES {
        in_child(this_binary(), &size.to_string(), || scenario(size));
    }
}

fn pool_of(size: usize) -> ThreadPool {
    ThreadPoolBuilder::new().num_threads(size).build().unwrap()
}

/// Splits like a parallel iterator.
fn sum_of(count: i64, item: &(impl Fn() -> i64 + Sync)) -> i64 {
    if count == 1 {
        return item();
    }
    let (a, b) = rayon_core::join(|| sum_of(count / 2, item), || sum_of(count - count / 2, item));
    a + b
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
    // A worker's stack alone is over this limit.
    let mut limited = Command::new("sh");
    limited.args(["-c", r#"ulimit -d 12000 && exec "$0" "$@""#]).arg(env::current_exe().unwrap());
    in_child(limited, "8", || assert_eq!(threads_used(5), HashSet::from([thread::current().id()])));
}
