//! Channels, mutexes and atomics on plain threads.

use crate::support::*;
use capy_runtime::__private::{Mutex, bounded_channel};
use capy_runtime::{Atomic, Channel};
use std::sync::Arc;
use std::time::Duration;
use std::{panic, thread};

const CLOSED: &str = "this channel is closed, so nothing can be sent on it";

fn unless_it_hangs(scenario: impl FnOnce()) {
    in_child(this_binary(), "2", scenario);
}

fn each_kind<T>() -> [Channel<T>; 4] {
    [Channel::new(), Channel::with_capacity(0), Channel::with_capacity(1), Channel::with_capacity(7)]
}

#[test]
fn a_closed_channel_gives_what_it_holds_and_takes_no_more() {
    unless_it_hangs(|| {
        for channel in [Channel::new(), bounded_channel(2), bounded_channel(i64::MAX)] {
            channel.send(1);
            channel.clone().send(2);
            channel.close();
            channel.close();
            assert_eq!(panic_of(|| channel.send(3)), CLOSED);
            assert_eq!([(); 4].map(|()| channel.receive()), [Some(1), Some(2), None, None]);
        }
        assert_eq!(panic_of(|| bounded_channel::<i64>(-1)), "a channel cannot have the negative capacity -1");
    });
}

#[test]
fn each_message_reaches_one_receiver_in_its_senders_order() {
    unless_it_hangs(|| {
        for channel in &each_kind() {
            let mut all: Vec<i64> = thread::scope(|scope| {
                let receivers = [(); 3].map(|()| scope.spawn(|| channel.iter().collect::<Vec<i64>>()));
                let send = |first: i64| (first..1500).step_by(3).for_each(|number| channel.send(number));
                let senders = [0, 1, 2].map(|first| scope.spawn(move || send(first)));
                senders.into_iter().for_each(|sender| sender.join().unwrap());
                channel.close();
                let lists = receivers.map(|receiver| receiver.join().unwrap());
                for (list, first) in lists.iter().flat_map(|list| [0, 1, 2].map(|first| (list, first))) {
                    assert!(list.iter().filter(|number| *number % 3 == first).is_sorted());
                }
                lists.concat()
            });
            all.sort_unstable();
            assert!(all.into_iter().eq(0..1500));
        }
    });
}

#[test]
fn a_send_that_races_with_close_is_received_or_panics() {
    unless_it_hangs(|| {
        panic::set_hook(Box::new(|_| ()));
        for channel in (0..50).flat_map(|_| each_kind()) {
            let sent = Atomic::new(0);
            let send = || {
                loop {
                    channel.send(());
                    sent.add(1);
                }
            };
            let received: usize = thread::scope(|scope| {
                let senders = [(); 2].map(|()| scope.spawn(|| panic_of(send)));
                let before: usize = channel.iter().take(5).count();
                channel.close();
                let after: usize = channel.iter().count();
                assert_eq!(senders.map(|sender| sender.join().unwrap()), [CLOSED; 2]);
                before + after
            });
            assert_eq!((received as i64, channel.receive()), (sent.get(), None));
        }
    });
}

#[test]
fn a_full_channel_holds_its_sender_until_it_closes() {
    unless_it_hangs(|| {
        let (channel, message) = (Channel::with_capacity(1), Arc::new(()));
        channel.send(Arc::clone(&message));
        thread::scope(|scope| {
            let sender = scope.spawn(|| panic_of(|| channel.send(Arc::clone(&message))));
            thread::sleep(Duration::from_millis(50));
            assert!(!sender.is_finished());
            channel.close();
            assert_eq!(sender.join().unwrap(), CLOSED);
        });
        assert_eq!(Arc::strong_count(&message), 2);
        drop(channel);
        assert_eq!(Arc::strong_count(&message), 1);
    });
}

#[test]
fn no_update_is_lost() {
    unless_it_hangs(|| {
        let (locked, added, swapped) = (Mutex::new(0), Atomic::new(0), Atomic::new(0));
        let update = |_| {
            locked.lock(|count| *count += 1);
            added.add(1);
            while !(swapped.get()..).take(1).all(|old| swapped.compare_and_set(old, old + 1)) {}
        };
        thread::scope(|scope| (0..4).for_each(|_| _ = scope.spawn(|| (0..20_000).for_each(update))));
        assert_eq!([locked.lock(|count| *count), added.get(), swapped.get()], [80_000; 3]);
    });
}

#[test]
fn atomics_give_the_old_value_and_compare_before_they_set() {
    let (number, flag) = (Atomic::new(i64::MAX), Atomic::new(false));
    assert_eq!([number.add(1), number.add(0)], [i64::MAX, i64::MIN]);
    assert_eq!([flag.compare_and_set(true, true), flag.get()], [false, false]);
    assert_eq!([flag.compare_and_set(false, true), flag.get()], [true, true]);
    flag.clone().set(false);
    assert_eq!(format!("{flag:?}"), "Atomic(false)");
}

#[test]
fn faults_name_the_line_of_the_call() {
    unless_it_hangs(|| {
        let lines = Channel::new();
        let reported = lines.clone();
        panic::set_hook(Box::new(move |panic| {
            reported.send(panic.location().map(|place| (place.file().to_owned(), place.line())).unwrap());
        }));
        let check = |line: u32, fault: &dyn Fn(), message: &str| {
            assert_eq!(panic_of(fault), message);
            assert_eq!(lines.receive(), Some((file!().to_owned(), line)));
        };
        let (mutex, channel) = (Mutex::new(()), Channel::new());
        channel.close();
        check(line!(), &|| channel.send(()), CLOSED);
        let (line, again) = (line!(), |(): &mut ()| mutex.lock(|()| ()));
        check(line, &|| mutex.lock(again), "this mutex is locked inside its own `lock`");
        check(line!(), &|| mutex.lock(|()| ()), "this mutex is poisoned: an earlier `lock` of it panicked");
    });
}
