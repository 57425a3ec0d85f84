//! The channel and the lock that blocks use, on plain threads and on the sides of a `par`.

use capy_runtime::__private::{Mutex, waiting_par};
use capy_runtime::Channel;
use std::sync::{self, mpsc};
use std::thread;

const MESSAGES: i64 = 500_000;

fn on_threads<T>(left: impl FnOnce() -> T, right: impl FnOnce() + Send) -> T {
    thread::scope(|scope| {
        scope.spawn(right);
        left()
    })
}

fn on_sides<T: Send>(left: impl FnOnce() -> T + Send, right: impl FnOnce() + Send) -> T {
    // SAFETY: the sides and their results are `Send`.
    unsafe { waiting_par::<false, _, _>(left, right).0 }
}

fn capy_pipe(capacity: usize) -> i64 {
    let channel: Channel<i64> = Channel::with_capacity(capacity);
    let produce = || {
        (0..MESSAGES).for_each(|number| channel.send(number));
        channel.close();
    };
    on_sides(|| channel.iter().sum(), produce)
}

fn std_pipe(capacity: usize) -> i64 {
    let (sender, receiver) = mpsc::sync_channel(capacity);
    on_threads(
        || receiver.iter().sum(),
        move || (0..MESSAGES).for_each(|number| sender.send(number).unwrap()),
    )
}

workload!(channel_of_16(16) { capy: capy_pipe, std: std_pipe });

workload!(channel_of_1024(1024) { capy: capy_pipe, std: std_pipe });

fn capy_count(rounds: i64) -> i64 {
    let total: Mutex<i64> = Mutex::new(0);
    let count = || (0..rounds).for_each(|round| total.lock(|total| *total += round));
    on_sides(count, count);
    total.lock(|total| *total)
}

fn std_count(rounds: i64) -> i64 {
    let total: sync::Mutex<i64> = sync::Mutex::new(0);
    let count = || (0..rounds).for_each(|round| *total.lock().unwrap() += round);
    on_threads(count, count);
    total.into_inner().unwrap()
}

workload!(contended_mutex(1_000_000) { capy: capy_count, std: std_count });
