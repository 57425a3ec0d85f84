//! A generic parallel quicksort. `splitAt` gives each side its own half, and both share one comparator,
//! which they may because it only reads.

use capy_runtime::capy;

capy! {
    /// Sorts `items` in place, forking at every level.
    pub def quicksort[T](items: Array[T]^, precedes: (T, T) ->{any.rd} Bool): Unit =
        if items.size > 1 then
            items.splitAt(divide(items, precedes)): (low, high) =>
                par(quicksort(low, precedes), quicksort(high, precedes))

    // Moves the lesser items to the front and says where the rest start. Neither part is empty.
    def divide[T](items: Array[T]^, precedes: (T, T) ->{any.rd} Bool): Int =
        val pivot = items((items.size - 1) / 2)
        var front = -1
        var back = items.size
        while front < back do
            front += 1
            back -= 1
            while precedes(items(front), pivot) do front += 1
            while precedes(pivot, items(back)) do back -= 1
            if front < back then items.swap(front, back)
        back + 1

    /// The same scattered numbers on every run.
    pub def scattered(count: Int): Array[Int]^ =
        var state = 2026
        Array.tabulate(count): _ =>
            state = state * 48271 % 2147483647
            state % 1000000000
}

fn main() {
    let mut numbers: Vec<i64> = scattered(1_000_000);
    let mut expected: Vec<i64> = numbers.clone();
    expected.sort_unstable();

    quicksort(&mut numbers, |a: i64, b: i64| a < b);

    assert!(numbers == expected, "the result differs from that of the standard library's sort");
    println!("sorted {} numbers: {:?} .. {:?}", numbers.len(), &numbers[..3], &numbers[numbers.len() - 3..]);
    println!("verified against the standard library's sort");
}
