//! The second way to hold mutable things: `own` elements belong to their holder alone, so they are separate.

use capy_runtime::{capy, explain};

fn main() {
    capy! {
        class Account:
            var balance = 100
        val bank = Buffer[own Account](Account(), Account())
        bank(0).balance += 20
        // `pair` lends two different elements as separate values.
        bank.pair(0, 1): (payer, payee) =>
            par(payer.balance -= 50, payee.balance += 50)
        println(bank.map(_.balance))
    };

    // Storing consumes. Otherwise two elements could be one account.
    let report = explain! {
        class Account:
            var balance = 100
        val bank = Buffer[own Account]()
        val savings = Account()
        bank += savings
        bank += savings
        bank.pair(0, 1)((a, b) => par(a.balance -= 50, b.balance += 50))
    };
    println!("\n{report}");
}
