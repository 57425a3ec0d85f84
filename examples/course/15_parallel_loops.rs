//! The rounds of a parallel loop may read anything, and write only what the loop lends to each.

use capy_runtime::{capy, explain};

fn main() {
    capy! {
        val squares = Array.parTabulate(6)(n => n * n)
        squares.parChunks(2): (start, chunk) =>
            for i <- chunk.indices do chunk(i) += 100 * start
        val total = parReduce(0, squares.size)(0)(i => squares(i))(_ + _)
        println(s "$squares makes $total")
    };

    // The habit of a sequential loop: each round adds to one variable.
    let report = explain! {
        var total = 0
        parFor(1, 3)(n => total += n * n)
    };
    println!("\n{report}");
}
