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

const LIBRARY_LINE: u32 = line!() + 3;
capy! {
    pub def library_fault(which: Int): Unit =
        if which == 0 then Map(("a", 1))("b")
        if which == 1 then List(1).find(_ > 1).get
        if which == 2 then Queue[Int]().dequeue()
        if which == 3 then "héllo".substring(2, 9)
        if which == 4 then Array[Int]().maxBy(x => -x)
        if which == 5 then Array.tabulate(-2)(i => i)
        if which == 6 then Buffer(1).remove(3)
        if which == 7 then assert(which < 0, "not " + which)
        if which == 8 then List(0).foreach(x => 1 / x)
        if which == 9 then panic("{braces}")
}

#[test]
fn a_fault_in_the_library_names_the_callers_line() {
    let messages = [
        "the map has no key `b`",
        "`get` on `None`",
        "`dequeue` on an empty queue",
        "`substring(2, 9)` is out of bounds for length 5",
        "`maxBy` of an empty collection",
        "an array cannot have size -2",
        "index 3 is out of bounds for size 1",
        "assertion failed: not 7",
        "attempt to divide by zero",
        "{braces}",
    ];
    for (which, message) in (0..).zip(messages) {
        assert_eq!(panic_of(|| library_fault(which.into())), (LIBRARY_LINE + which, message.to_owned()));
    }
}

const GENERIC_LINE: u32 = line!() + 4;
capy! {
    pub def first_to_pass[T](xs: List[T], test: T => Bool): T =
        xs.find(test)
            .get
}

#[test]
fn a_method_on_a_later_line_names_that_line() {
    assert_eq!(panic_of(|| first_to_pass(&[1], |_| false)).0, GENERIC_LINE);
}
