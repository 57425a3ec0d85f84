//! `par`, `join` and `spawn`.

use crate::support::panic_message;
use capy_runtime::capy;
use std::sync::Barrier;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

fn thread_name() -> String {
    format!("{:?}", thread::current().id())
}

#[test]
fn both_sides_run_at_once_on_different_threads() {
    let barrier = Barrier::new(2);
    let (left, right) = capy! {
        extern type Barrier = { Barrier }
        extern val barrier: Barrier
        extern def meet(barrier: Barrier): String = { barrier.wait(); thread_name() }
        join(meet(barrier), meet(barrier))
    };
    assert_ne!(left, right);
}

#[test]
fn sides_that_fork_again_still_run_at_once() {
    capy! {
        pub def meet_below(meet: () ->{any.rd} Unit): Unit = par(par(meet(), ()), par((), meet()))
    }
    let barrier = Barrier::new(2);
    meet_below(|| _ = barrier.wait());
}

#[test]
fn sequential_runs_left_to_right_on_the_calling_thread() {
    let order = std::sync::Mutex::new(Vec::new());
    let note = |n| order.lock().unwrap().push((n, thread_name()));
    capy! {
        #![capy(sequential)]
        extern val note: Int ->{any.rd} Unit
        par(par(note(1), note(2)), runParallel(() => note(3), () => note(4)))
    };
    assert_eq!(order.into_inner().unwrap(), [1, 2, 3, 4].map(|n| (n, thread_name())));
}

#[test]
fn a_panic_waits_for_the_other_side() {
    capy! {
        pub def nested(depth: Int, finish: () ->{any.rd} Unit): Unit =
            if depth == 0 then par(assert(false), finish()) else par(nested(depth - 1, finish), ())
    }
    for depth in [0, 4] {
        let finished = AtomicBool::new(false);
        let finish = || {
            thread::sleep(Duration::from_millis(20));
            finished.store(true, Ordering::SeqCst);
        };
        assert_eq!(panic_message(|| nested(depth, finish)), "assertion failed");
        assert!(finished.into_inner());
    }
}

#[test]
fn a_sort_forks_at_every_level_with_one_comparator() {
    capy! {
        pub def sort[T](xs: Array[T]^, less: (T, T) ->{any.rd} Bool): Unit =
            if xs.size > 1 then
                val last = xs.size - 1
                xs.swap(last / 2, last)
                var middle = 0
                for i <- 0 until last do
                    if less(xs(i), xs(last)) then { xs.swap(i, middle); middle += 1 }
                xs.swap(middle, last)
                xs.splitAt(middle): (low, rest) =>
                    rest.splitAt(1)((pivot, high) => par(sort(low, less), sort(high, less)))
    }
    let mut words: Vec<String> = (0..5000).map(|n| (n * 7919 % 5003).to_string()).collect();
    let mut expected = words.clone();
    expected.sort();
    sort(&mut words, |a, b| a < b);
    assert_eq!(words, expected);
}

#[test]
fn a_spawned_thread_outlives_its_block() {
    let (start, started) = std::sync::mpsc::channel();
    let (report, reported) = std::sync::mpsc::channel();
    let thread = capy! {
        extern consume val wait: () => Unit = { move || started.recv().unwrap() }
        extern consume val report: Int => Unit = { move |n| report.send(n).unwrap() }
        var count = 20
        val more = Array(22)
        spawn(() => { wait(); count += more(0); report(count) })
    };
    start.send(()).unwrap();
    thread.join();
    assert_eq!(reported.recv(), Ok(42));
}

#[test]
fn sides_that_wait_for_threads_do_not_starve_them() {
    capy! {
        extern def pause(): Unit = { thread::sleep(Duration::from_millis(5)) }
        def forks(depth: Int): Unit = if depth == 0 then pause() else par(forks(depth - 1), forks(depth - 1))
        def joinAll(threads: List[ThreadHandle]): Unit =
            if !threads.isEmpty then par(threads.head.join(), joinAll(threads.tail))
        pub def run(count: Int, done: () -> Unit): Unit =
            joinAll(Array.tabulate(count)(i => spawn(() => { pause(); forks(2); done() })).toList)
    }
    let (done, finished) = std::sync::mpsc::channel();
    run(16, move || done.send(()).unwrap());
    assert_eq!(finished.try_iter().count(), 16);
}

#[test]
fn every_join_raises_the_panic_again() {
    let thread = capy! {
        val failing = spawn(() => assert(false))
        spawn(() => failing.join())
    };
    for _ in 0..2 {
        assert_eq!(panic_message(|| thread.join()), "assertion failed");
    }
}
