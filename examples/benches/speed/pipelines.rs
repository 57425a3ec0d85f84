//! Chains of collection methods, against iterators.

use capy_runtime::capy;

capy! {
    pub def capy_range(size: Int): Int = (0 until size).map(i => i ^ (i >> 3)).sum

    pub def capy_filter(xs: Array[Int], rounds: Int): Int =
        var total = 0
        for round <- 0 until rounds do total += xs.filter(_ % 3 != 0).map(_ ^ round).sum
        total

    class Totals:
        var sum: Int = 0
        var odd: Int = 0

    pub def capy_foreach(xs: Array[Int], rounds: Int): Int =
        val totals = Totals()
        val note = (x: Int) => { totals.sum += x; totals.odd += x & 1 }
        for round <- 0 until rounds do xs.foreach(note)
        totals.sum ^ totals.odd
}

fn numbers() -> Vec<i64> {
    (0..10_000).map(|i| i * i % 1009).collect()
}

fn rust_filter(xs: Vec<i64>) -> i64 {
    (0..1000).map(|round| xs.iter().filter(|x| *x % 3 != 0).map(|x| x ^ round).sum::<i64>()).sum()
}

#[derive(Default)]
struct Totals {
    sum: i64,
    odd: i64,
}

fn rust_foreach(xs: Vec<i64>) -> i64 {
    let mut totals = Totals::default();
    let mut note = |x: &i64| {
        totals.sum += x;
        totals.odd += x & 1;
    };
    (0..5000).for_each(|_| xs.iter().for_each(&mut note));
    totals.sum ^ totals.odd
}

workload!(range_map_sum(50_000_000) {
    capy: capy_range,
    iterators: |size: i64| (0..size).map(|i| i ^ (i >> 3)).sum::<i64>(),
});

workload!(filter_map_sum(numbers()) { capy: |xs: Vec<i64>| capy_filter(&xs, 1000), iterators: rust_filter });

workload!(named_foreach(numbers()) { capy: |xs: Vec<i64>| capy_foreach(&xs, 5000), iterators: rust_foreach });
