//! Without a `^`, a mutable type is read-only, and readers may overlap.

use capy_runtime::{capy, explain};

fn main() {
    capy! {
        def highest(scores: Array[Int]): Int =
            var best = 0
            scores.foreach(score => if score > best then best = score)
            best
        def latest(scores: Array[Int]): Int = scores(scores.size - 1)
        val scores = Array(7, 9, 4)
        val (best, last) = join(highest(scores), latest(scores))
        println("best " + best + ", latest " + last)
    };

    // The two calls may run side by side only because `take` promises to read.
    let report = explain! {
        def take(stock: Ref[Int]): Unit =
            stock := read(stock) - 1
        val apples = alloc(5)
        par(take(apples), take(apples))
    };
    println!("\n{report}");
}
