//! Parallel loops that halve their range with `par`, against rayon's parallel iterators.

use capy_runtime::capy;
use rayon::prelude::*;
use std::hint::black_box;

capy! {
    def reduceRuns[T](from: Int, until: Int, run: Int, f: Int ->{any.rd} T, combine: (T, T) ->{any.rd} T): T =
        if until - from <= run then
            var sum = f(from)
            for i <- from + 1 until until do sum = combine(sum, f(i))
            sum
        else
            val middle = from + (until - from) / 2
            val (a, b) = join(reduceRuns(from, middle, run, f, combine), reduceRuns(middle, until, run, f, combine))
            combine(a, b)

    def fillRuns(start: Int, xs: Array[Int]^, run: Int, f: Int ->{any.rd} Int): Unit =
        if xs.size <= run then
            for i <- 0 until xs.size do xs(i) = f(start + i)
        else
            val half = xs.size / 2
            xs.splitAt(half)((low, high) => par(fillRuns(start, low, run, f), fillRuns(start + half, high, run, f)))

    def runFor(size: Int): Int = if size < 64 * 16384 then (size - 1) / 64 + 1 else 16384

    pub def capy_sum(size: Int): Int =
        reduceRuns[Int](0, size, runFor(size), i => i ^ (i >> 3), (a, b) => a + b)

    pub def capy_mix(xs: Array[Int]^): Unit = fillRuns(0, xs, runFor(xs.size), i => i ^ (i >> 3))

    pub def escape(pixel: Int): Int =
        val (re, im) = ((pixel % 512).toDouble / 200.0 - 2.0, (pixel / 512).toDouble / 300.0 - 0.2)
        var x = 0.0
        var y = 0.0
        var steps = 0
        while steps < 200 && x * x + y * y <= 4.0 do
            val next = x * x - y * y + re
            y = 2.0 * x * y + im
            x = next
            steps += 1
        steps

    pub def capy_mandelbrot(xs: Array[Int]^): Unit = fillRuns(0, xs, runFor(xs.size), i => escape(i))
}

fn rayon_sum(size: i64) -> i64 {
    (0..size).into_par_iter().map(|i| i ^ (i >> 3)).sum()
}

fn rayon_fill(xs: &mut [i64], element: impl Fn(i64) -> i64 + Sync) {
    xs.par_iter_mut().enumerate().for_each(|(index, x)| *x = element(index as i64));
}

fn filled(size: usize, times: usize, fill: impl Fn(&mut [i64])) -> Vec<i64> {
    let mut xs: Vec<i64> = vec![0; size];
    (0..times).for_each(|_| fill(black_box(&mut xs)));
    xs
}

workload!(halving_sum(100_000_000) {
    capy: capy_sum,
    rayon: rayon_sum,
});

workload!(halving_sweeps(100_000) {
    capy: |size| filled(size, 500, capy_mix),
    rayon: |size| filled(size, 500, |xs| rayon_fill(xs, |i| i ^ (i >> 3))),
});

workload!(halving_short(1000) {
    capy: |size| filled(size, 2000, capy_mix),
    rayon: |size| filled(size, 2000, |xs| rayon_fill(xs, |i| i ^ (i >> 3))),
});

workload!(halving_uneven(512 * 512) {
    capy: |size| filled(size, 1, capy_mandelbrot),
    rayon: |size| filled(size, 1, |xs| rayon_fill(xs, escape)),
});
