//! A `consume` parameter takes a value for good, and every alias of it ends there.

use capy_runtime::{capy, explain};

fn main() {
    capy! {
        def send(consume letter: Buffer[String]^): Unit =
            println("sent " + letter.toList)
            dealloc(letter)
        val draft = Buffer("Dear Ada")
        val sign = () => draft.push("Love from Alan")
        sign()
        send(draft)
    };

    // The same, with the last two lines swapped.
    let report = explain! {
        def send(consume letter: Buffer[String]^): Unit = dealloc(letter)
        val draft = Buffer("Dear Ada")
        val sign = () => draft.push("Love from Alan")
        send(draft)
        sign()
    };
    println!("\n{report}");
}
