//! A `^` on a result means `fresh`: the caller gets something that nothing else reaches.

use capy_runtime::{capy, explain};

fn main() {
    capy! {
        def copy(original: Ref[Int]): Ref[Int]^ = alloc(read(original))
        val plan = alloc(1)
        val backup = copy(plan)
        par(plan := 2, backup := 3)
        println("plan " + read(plan) + ", backup " + read(backup))
    };

    // This `copy` passes off what it has borrowed as new, and its caller believes it.
    let report = explain! {
        def copy(original: Ref[Int]^): Ref[Int]^ = original
        val plan = alloc(1)
        val backup = copy(plan)
        par(plan := 2, backup := 3)
    };
    println!("\n{report}");
}
