//! A function may assume that its `^` parameters are separate, because every call is checked.

use capy_runtime::{capy, explain};

fn main() {
    capy! {
        def reward(first: Ref[Int]^, second: Ref[Int]^): Unit =
            par(first := read(first) + 10, second := read(second) + 5)
        val ada = alloc(0)
        val alan = alloc(0)
        reward(ada, alan)
        println("ada has " + read(ada) + ", alan has " + read(alan))
    };

    // The function is still fine. The error is at the call that breaks its assumption.
    let report = explain! {
        def reward(first: Ref[Int]^, second: Ref[Int]^): Unit =
            par(first := read(first) + 10, second := read(second) + 5)
        val ada = alloc(0)
        val winner = ada
        reward(winner, ada)
    };
    println!("\n{report}");
}
