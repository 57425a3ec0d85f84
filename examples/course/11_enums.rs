//! An enum is immutable data, so any number of threads can share it. A `match` must cover all of it.

use capy_runtime::{capy, explain};

fn main() {
    capy! {
        enum Sum:
            case Number(value: Int)
            case Plus(left: Sum, right: Sum)
        def total(sum: Sum): Int = sum match
            case Number(value) => value
            case Plus(left, right) =>
                val (a, b) = join(total(left), total(right))
                a + b
        val three = Plus(Number(1), Number(2))
        println(s "twice $three is ${total(Plus(three, three))}")
    };

    // An arm with a guard counts for no value.
    let report = explain! {
        def describe(stock: Option[Int]): String = stock match
            case Some(count) if count > 0 => "in stock"
            case None => "unknown"
    };
    println!("\n{report}");
}
