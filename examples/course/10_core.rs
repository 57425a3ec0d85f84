//! Each block is translated to a small core calculus and checked again there. Separation becomes a lock.

use capy_runtime::{capy, explain};

fn main() {
    capy! {
        def both(first: () => Unit, second: () => Unit): Unit = par(first(), second())
        val a = alloc(0)
        val b = alloc(0)
        both(() => a := 1, () => b := 2)
        println("a is " + read(a) + ", b is " + read(b))
    };

    // The last `unlock` would need `c1` to be separate from itself.
    let report = explain! {
        def both(first: () => Unit, second: () => Unit): Unit = par(first(), second())
        val a = alloc(0)
        both(() => a := 1, () => a := 2)
    };
    println!("\n{report}\n\nIn the core:\n{}", report.core());
}
