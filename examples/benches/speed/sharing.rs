//! A bounded channel and a contended mutex.

use capy_runtime::capy;
use std::sync::{self, mpsc};
use std::thread;

const MESSAGES: i64 = 200_000;

capy! {
    pub def capy_pipe(capacity: Int, messages: Int): Int =
        val channel = Channel[Int](capacity)
        var total = 0
        def produce(): Unit =
            for number <- 0 until messages do channel.send(number)
            channel.close()
        par(produce(), for number <- channel do total += number)
        total

    pub def capy_count(rounds: Int): Int =
        val total = Mutex(alloc(0))
        def count(): Unit = for round <- 0 until rounds do total.lock(cell => cell := read(cell) + round)
        par(count(), count())
        total.lock(cell => read(cell))
}

fn on_threads<T>(left: impl FnOnce() -> T, right: impl FnOnce() + Send) -> T {
    thread::scope(|scope| {
        scope.spawn(right);
        left()
    })
}

fn std_pipe(capacity: usize) -> i64 {
    let (sender, receiver) = mpsc::sync_channel(capacity);
    on_threads(
        || receiver.iter().sum(),
        move || (0..MESSAGES).for_each(|number| sender.send(number).unwrap()),
    )
}

workload!(channel_of_16(16) { capy: |size| capy_pipe(size, MESSAGES), std: std_pipe });

workload!(channel_of_1024(1024) { capy: |size| capy_pipe(size, MESSAGES), std: std_pipe });

fn std_count(rounds: i64) -> i64 {
    let total: sync::Mutex<i64> = sync::Mutex::new(0);
    let count = || (0..rounds).for_each(|round| *total.lock().unwrap() += round);
    on_threads(count, count);
    total.into_inner().unwrap()
}

workload!(contended_mutex(1_000_000) { capy: capy_count, std: std_count });
