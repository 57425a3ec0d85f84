//! A type lists the mutable state that its value may reach: its capture set.

use capy_runtime::{capy, explain};

fn main() {
    capy! {
        val tickets = alloc(10)
        // `->{tickets}`: this closure may use `tickets`, and nothing else.
        val sell: Int ->{tickets} Unit = n => tickets := read(tickets) - n
        // A plain `->`: this one reaches nothing. It is pure.
        val price: Int -> Int = n => n * 12
        sell(3)
        println("sold 3 for " + price(3) + ", " + read(tickets) + " left")
    };

    // Capture sets are inferred. One that you write is a promise, and it is checked.
    let report = explain! {
        val tickets = alloc(10)
        val sell = (n: Int) => tickets := read(tickets) - n
        val quote: Int -> Int = n => { sell(n); n * 12 }
        par(quote(1), quote(2))
    };
    println!("\n{report}");
}
