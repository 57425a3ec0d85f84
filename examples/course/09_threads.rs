//! A spawned thread may outlive its maker, so it consumes all that it reaches. Frozen values are shared.

use capy_runtime::{capy, explain};

fn main() {
    capy! {
        val prices = freeze(Array(3, 5, 8))
        val receipt = Buffer[Int]()
        val clerk = spawn: () =>
            prices.foreach(price => receipt.push(price * 2))
            println("the clerk charges " + receipt.toList)
        clerk.join()
        println("the list still says " + prices.toList)
    };

    // Without `freeze`, the array goes with the thread.
    let report = explain! {
        val prices = Array(3, 5, 8)
        val clerk = spawn(() => println(prices(0)))
        prices(0) = 4
        clerk.join()
    };
    println!("\n{report}");
}
