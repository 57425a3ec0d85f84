//! A fault panics with the user's own line.

use crate::support::panic_of;
use capy_runtime::capy;

const FIRST_LINE: u32 = line!() + 3;
capy! {
    pub def fault(which: Int, zero: Int): Unit =
        if which == 0 then Array(1)(zero - 1)
        if which == 1 then Buffer(1)(1) = 2
        if which == 2 then List[Int]().head
        if which == 3 then List(1).tail.tail
        if which == 4 then Buffer[Int]().pop()
        if which == 5 then Array.fill(-1)(0)
        if which == 6 then assert(zero > 0)
        if which == 7 then ???
        if which == 8 then 1 / zero
        if which == 9 then 1 % 0
        if which == 10 then Array(1).swap(0, 1)
        if which == 11 then Array(1).splitAt(2)((a, b) => ())
        if which == 12 then "-12".toInt + "1.5".toDouble + "twelve".toInt
        if which == 13 then 9223372036854775807 + (zero + 1)
        if which == 14 then 1 << (zero + 64)
}

#[test]
fn each_fault_names_its_line() {
    let always = [
        "index -1 is out of bounds for size 1",
        "index 1 is out of bounds for size 1",
        "`head` of an empty list",
        "`tail` of an empty list",
        "`pop` on an empty buffer",
        "an array cannot have size -1",
        "assertion failed",
        "not implemented: `???`",
        "attempt to divide by zero",
        "attempt to calculate the remainder with a divisor of zero",
        "index 1 is out of bounds for size 1",
        "index 2 is out of bounds for size 1",
        "\"twelve\" is not an Int",
    ];
    let overflows = ["attempt to add with overflow", "attempt to shift left with overflow"];
    let messages = always.into_iter().chain(overflows.into_iter().filter(|_| cfg!(debug_assertions)));
    for (which, message) in (0..).zip(messages) {
        assert_eq!(panic_of(|| fault(which.into(), 0)), (FIRST_LINE + which, message.to_owned()));
    }
}
