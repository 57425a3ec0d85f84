//! A capture parameter, `[c^]`, carries a capture set through generic code.

use capy_runtime::{capy, explain};

fn main() {
    capy! {
        def twice[T, c^](step: T ->{c} T): T ->{c} T = x => step(step(x))
        var calls = 0
        val addTwo = twice((n: Int) => { calls += 1; n + 1 })
        val shout = twice((s: String) => s + "!")
        // `shout` is as pure as the closure that it was made of, so it can run beside anything.
        val (number, word) = join(addTwo(40), shout("hey"))
        println(word + " " + number + " after " + calls + " calls")
    };

    // `addTwo` still reaches `calls`, although `twice` never heard of it.
    let report = explain! {
        def twice[T, c^](step: T ->{c} T): T ->{c} T = x => step(step(x))
        var calls = 0
        val addTwo = twice((n: Int) => { calls += 1; n + 1 })
        par(addTwo(1), addTwo(2))
    };
    println!("\n{report}");
}
