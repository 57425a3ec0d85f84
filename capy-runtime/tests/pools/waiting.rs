//! Sides of a `par` that wait.

use crate::support::*;
use capy_runtime::__private::{self as runtime, Mutex, waiting_in_turn};
use capy_runtime::{Atomic, Channel, capy};
use std::collections::HashSet;
use std::ops::Range;
use std::time::Duration;
use std::{panic, thread};

type Job<'a> = &'a (dyn Fn() + Sync);

fn par<A: Send, B: Send>(left: impl FnOnce() -> A + Send, right: impl FnOnce() -> B + Send) -> (A, B) {
    // SAFETY: the sides and their results are `Send`.
    unsafe { runtime::waiting_par::<true, _, _>(left, right) }
}

/// With the hint that keeps the left side on a thread of the host.
fn flat_par(left: Job<'_>, right: Job<'_>) {
    // SAFETY: the sides are `Sync`.
    unsafe { runtime::waiting_par::<false, _, _>(left, right) };
}

fn par_for(rounds: Range<i64>, round: &(impl Fn(i64) + Sync)) {
    let middle: i64 = rounds.start.midpoint(rounds.end);
    if middle == rounds.start {
        return round(middle);
    }
    par(|| par_for(rounds.start..middle, round), || par_for(middle..rounds.end, round));
}

/// Runs `job` under `depth` forks, far more than are offered, on the sides that `turns` gives for each.
fn nested(depth: u32, turns: u32, job: Job<'_>) {
    let rest = || nested(depth - 1, turns.rotate_right(1), job);
    match (depth, turns & 1) {
        (0, _) => job(),
        (_, 0) => _ = par(rest, || ()),
        _ => _ = par(|| (), rest),
    }
}

/// Runs `scenario` from each kind of caller, at several depths, with each size of pool.
fn everywhere(scenario: impl Fn() + Sync) {
    with_each_size(|size| {
        let pool = pool_of(size);
        for (depth, turns) in [(0, 0), (3, 0b101), (100, 0), (100, u32::MAX), (100, 0x9e37_79b9)] {
            nested(depth, turns, &scenario);
            let call = || {
                nested(depth, turns, &scenario);
                1
            };
            assert_eq!(pool.install(|| sum_of(3, &call)), 3);
        }
    });
}

fn produce(channel: &Channel<i64>) {
    (1..=20).for_each(|number| channel.send(number));
    channel.close();
}

fn consume(channel: &Channel<i64>) {
    assert_eq!(channel.iter().sum::<i64>(), 210);
}

/// Prints nothing.
fn fail() {
    panic::resume_unwind(Box::new("the cause"));
}

fn in_both_orders(scenario: impl Fn(&dyn Fn(Job<'_>, Job<'_>))) {
    scenario(&|a, b| _ = par(a, b));
    scenario(&|a, b| flat_par(b, a));
}

#[test]
fn a_producer_and_a_consumer_end_in_either_order() {
    everywhere(|| {
        for capacity in [0, 1, 100] {
            in_both_orders(|both| {
                let channel = Channel::with_capacity(capacity);
                both(&|| produce(&channel), &|| consume(&channel));
            });
        }
    });
}

#[test]
fn the_partner_may_be_any_number_of_forks_away() {
    everywhere(|| {
        in_both_orders(|both| {
            let channel = Channel::with_capacity(1);
            both(&|| nested(30, 0, &|| produce(&channel)), &|| nested(30, 0x5555, &|| consume(&channel)));
        });
    });
}

#[test]
fn all_rounds_of_a_loop_may_wait_for_each_other() {
    with_each_size(|size| {
        let meet = |rounds: i64| {
            let (arrived, gate) = (Atomic::new(0), Channel::<()>::new());
            par_for(0..rounds, &|_| {
                if arrived.add(1) == rounds - 1 {
                    gate.close();
                }
                assert_eq!(gate.receive(), None);
            });
        };
        meet(500);
        pool_of(size).install(|| meet(100));
    });
}

#[test]
fn a_pipeline_may_run_against_the_order_of_its_stages() {
    fn stages(links: &[Channel<i64>]) {
        if let [output, input, ..] = links {
            let stage = || {
                input.iter().for_each(|number| output.send(number));
                output.close();
            };
            par(stage, || stages(&links[1..]));
        } else {
            produce(&links[0]);
        }
    }
    with_each_size(|_| {
        let links: Vec<Channel<i64>> = (0..100).map(|_| Channel::with_capacity(1)).collect();
        par(|| consume(&links[0]), || stages(&links));
    });
}

#[test]
fn a_sieve_may_have_a_side_for_each_prime() {
    fn primes(input: &Channel<i64>) -> i64 {
        let Some(prime) = input.receive() else { return 0 };
        let output = Channel::with_capacity(4);
        let filter = || {
            input.iter().filter(|number| number % prime != 0).for_each(|number| output.send(number));
            output.close();
        };
        1 + par(filter, || primes(&output)).1
    }
    with_each_size(|_| {
        let numbers = Channel::new();
        (2..2000).for_each(|number| numbers.send(number));
        numbers.close();
        assert_eq!(primes(&numbers), 303);
    });
}

#[test]
fn each_round_of_a_loop_may_have_a_channel_of_its_own() {
    with_each_size(|_| {
        par_for(0..1000, &|_| {
            let channel = Channel::with_capacity(4);
            par(|| consume(&channel), || produce(&channel));
        });
    });
}

#[test]
fn a_loop_that_feeds_one_receiver_does_not_take_a_thread_for_each_round() {
    with_each_size(|_| {
        let channel = Channel::with_capacity(1);
        let feed = || {
            par_for(0..3000, &|_| channel.send(thread::current().id()));
            channel.close();
        };
        let (_, senders) = par(feed, || channel.iter().collect::<Vec<_>>());
        assert_eq!(senders.len(), 3000);
        let threads: usize = HashSet::<_>::from_iter(senders).len();
        assert!(threads < 1000, "{threads}");
    });
}

#[test]
fn sides_that_never_wait_take_no_other_thread() {
    in_child(this_binary(), "1", || {
        let (caller, count, total) = (thread::current().id(), Atomic::new(0), Mutex::new(0));
        par_for(0..10_000, &|round| {
            assert_eq!((thread::current().id(), count.get(), count.add(1)), (caller, round, round));
            total.lock(|total| *total += 1);
        });
        assert_eq!(total.lock(|total| *total), 10_000);
    });
}

#[test]
fn a_side_may_wait_by_polling() {
    with_each_size(|_| {
        for depth in [0, 100] {
            nested(depth, 0, &|| {
                let (flag, count, locked) = (Atomic::new(false), Atomic::new(0), Mutex::new(false));
                par(|| while !flag.get() {}, || flag.set(true));
                par(|| while !flag.compare_and_set(false, true) {}, || flag.set(false));
                par(|| while count.add(0) == 0 {}, || count.set(1));
                par(|| while !locked.lock(|flag| *flag) {}, || locked.lock(|flag| *flag = true));
                assert!(flag.get());
            });
        }
    });
}

capy! {
    extern type Gate = { Channel<()> }
    extern def pass(gate: Gate): Unit = { gate.receive(); }
    pub def waiter(consume gate: Gate^): ThreadHandle = spawn(() => pass(gate))
    pub def plain_par(left: () ->{any.rd} Unit, right: () ->{any.rd} Unit): Unit = par(left(), right())
}

#[test]
fn a_side_may_wait_for_a_thread_or_a_lock_that_waits_for_the_other() {
    everywhere(|| {
        let gate = Channel::new();
        let thread = waiter(gate.clone());
        par(|| par(|| thread.join(), || thread.join()), || gate.close());

        let (mutex, held, gate) = (Mutex::new(0), Channel::new(), Channel::new());
        thread::scope(|scope| {
            scope.spawn(|| mutex.lock(|value| *value = (held.send(()), gate.receive().unwrap()).1));
            held.receive();
            assert_eq!(par(|| mutex.lock(|value| *value), || gate.send(7)).0, 7);
        });
    });
}

#[test]
fn a_side_gets_a_lock_that_the_other_takes_again_at_once() {
    with_each_size(|_| {
        let (mutex, held) = (Mutex::new(false), Channel::new());
        let hold = |is_done: &mut bool| {
            held.send(());
            thread::sleep(Duration::from_millis(20));
            *is_done
        };
        par(|| while !mutex.lock(hold) {}, || (held.receive(), mutex.lock(|is_done| *is_done = true)));
        assert!(mutex.lock(|is_done| *is_done));
    });
}

#[test]
fn a_par_inside_a_lock_runs_no_other_round() {
    with_each_size(|size| {
        let rounds = || {
            let mutex = Mutex::new(0);
            let pause = |_| thread::sleep(Duration::from_micros(50));
            par_for(0..100, &|_| {
                mutex.lock(|count| {
                    par_for(0..4, &pause);
                    *count += 1;
                });
            });
            mutex.lock(|count| *count)
        };
        assert_eq!(rounds(), 100);
        assert_eq!(pool_of(size).install(|| sum_of(4, &rounds)), 400);
    });
}

#[test]
fn a_par_inside_a_lock_runs_no_other_job_of_the_host() {
    with_each_size(|size| {
        let mutex = Mutex::new(());
        let job = || {
            let channel = Channel::with_capacity(1);
            mutex.lock(|()| par(|| consume(&channel), || produce(&channel)));
            1
        };
        assert_eq!(pool_of(size).install(|| sum_of(50, &job)), 50);
    });
}

#[test]
fn locking_again_from_any_side_panics() {
    everywhere(|| {
        panic::set_hook(Box::new(|_| ()));
        let pause = || thread::sleep(Duration::from_millis(1));
        let forks: [&dyn Fn(Job<'_>); 3] =
            [&|again| flat_par(&pause, again), &|again| nested(40, 0x0f0f_0f0f, again), &|again| {
                plain_par(pause, again)
            }];
        for fork in forks {
            let mutex = Mutex::new(());
            let message: String = panic_of(|| mutex.lock(|()| fork(&|| mutex.lock(|()| ()))));
            assert_eq!(message, "this mutex is locked inside its own `lock`");
        }
    });
}

#[test]
fn a_side_that_starts_during_a_lock_is_not_inside_it() {
    everywhere(|| {
        let (mutex, channel) = (Mutex::new(0), Channel::new());
        let holder = || mutex.lock(|value| *value += channel.receive().unwrap());
        par(holder, || (channel.send(1), mutex.lock(|value| *value += 2)));
        assert_eq!(mutex.lock(|value| *value), 3);
    });
}

#[test]
fn a_panic_ends_the_other_sides_wait() {
    everywhere(|| {
        let channel = Channel::with_capacity(0);
        let other = Channel::<()>::new();
        let waits: [Job<'_>; 4] = [
            &|| channel.send(()),
            &|| _ = other.receive(),
            &|| nested(20, 0x3333, &|| _ = other.receive()),
            &|| par_for(0..5, &|_| _ = other.receive()),
        ];
        for wait in waits {
            in_both_orders(|both| assert_eq!(panic_of(|| both(wait, &|| nested(3, 2, &fail))), "the cause"));
        }
    });
}

#[test]
fn a_panic_ends_no_wait_outside_its_par() {
    everywhere(|| {
        let (channel, silent) = (Channel::with_capacity(1), Channel::<()>::new());
        let recover = || {
            assert_eq!(panic_of(|| par(|| silent.receive(), fail)), "the cause");
            produce(&channel);
        };
        par(|| consume(&channel), recover);
    });
}

#[test]
fn the_cause_goes_on_and_not_the_poison() {
    everywhere(|| {
        panic::set_hook(Box::new(|_| ()));
        let (mutex, held) = (Mutex::new(()), Channel::new());
        let late = || (held.receive(), mutex.lock(|()| ()));
        assert_eq!(panic_of(|| par(late, || mutex.lock(|()| (held.send(()), fail())))), "the cause");
    });
}

#[test]
fn a_panic_ends_waits_of_every_kind() {
    with_each_size(|_| {
        let (mutex, held, silent) = (Mutex::new(()), Channel::new(), Channel::<()>::new());
        let (thread, flag) = (waiter(silent.clone()), Atomic::new(false));
        let holder = || mutex.lock(|()| (held.send(()), silent.receive()));
        let others = || par(|| thread.join(), || while !flag.get() {});
        let failing = || (held.receive(), par(|| par(|| mutex.lock(|()| ()), others), fail));
        assert_eq!(panic_of(|| par(holder, failing)), "the cause");
    });
}

#[test]
fn a_sequential_par_panics_only_if_its_wait_needs_the_other_side() {
    in_child(this_binary(), "2", || {
        let channel = Channel::new();
        waiting_in_turn(|| produce(&channel), || consume(&channel));

        let channel = Channel::with_capacity(1);
        thread::scope(|scope| {
            scope.spawn(|| produce(&channel));
            waiting_in_turn(|| consume(&channel), || ());
        });

        let channel = Channel::with_capacity(1);
        assert_eq!(
            panic_of(|| waiting_in_turn(|| produce(&channel), || consume(&channel))),
            "this waits inside a `par` whose other side cannot start, since the block is `sequential`"
        );
        assert_eq!(panic_of(|| waiting_in_turn(fail, || channel.receive())), "the cause");
    });
}

#[test]
#[cfg(target_os = "linux")]
fn a_wait_panics_where_no_thread_can_start() {
    without_threads(|| {
        panic::set_hook(Box::new(|_| ()));
        let channel = Channel::with_capacity(1);
        assert_eq!(
            panic_of(|| par(|| produce(&channel), || consume(&channel))),
            "this waits inside a `par` whose other side cannot start, since no thread can be made"
        );
    });
}
