//! A bank with a lock for each account. Types rule out races but not deadlocks, so `explain!` searches for those.

use capy_runtime::{capy, explain};

fn main() {
    // Each transfer locks its payer first, so two that cross can wait for each other.
    let careless = explain! {
        val accounts = Array.fill(2)(Mutex(alloc(100)))
        def transfer(from: Int, to: Int, amount: Int): Unit =
            accounts(from).lock: payer =>
                accounts(to).lock: payee =>
                    payer := read(payer) - amount
                    payee := read(payee) + amount
        par(transfer(0, 1, 30), transfer(1, 0, 5))
    };
    println!("{careless}");

    // The fix: all transfers take their locks in one order.
    capy! {
        class Account:
            var balance = 1000

        val accounts = List.fill(4)(Mutex(Account()))
        def transfer(from: Int, to: Int, amount: Int): Unit =
            if from > to then transfer(to, from, -amount)
            else if from < to then
                accounts(from).lock: payer =>
                    accounts(to).lock: payee =>
                        payer.balance -= amount
                        payee.balance += amount

        val transfers = 10000
        parFor(0, transfers)(i => transfer(i % 4, i / 4 % 4, i % 7))
        val balances = accounts.map(_.lock(_.balance))
        println(s "With the locks in order, $transfers transfers leave $balances: ${balances.sum} in all.")
    };
}
