//! A mutex owns a value and lends it to one thread at a time. That rules out races, but leaves the order open.

use capy_runtime::{capy, explain};

fn main() {
    capy! {
        val guests = Mutex(Buffer[Int]())
        val knocks = Atomic(0)
        parFor(0, 4): guest =>
            knocks.add(1)
            guests.lock(list => list += guest)
        println(s "${knocks.get} knocks, by ${guests.lock(_.toList.sorted)}")
    };

    // This is accepted, and `explain!` lists what the schedules make of it.
    let report = explain! {
        val price = Mutex(alloc(10))
        par(price.lock(p => p := read(p) + 5), price.lock(p => p := read(p) * 2))
        price.lock(p => read(p))
    };
    println!("\n{report}");
}
