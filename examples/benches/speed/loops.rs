//! Sequential loops over arrays and cells.

use capy_runtime::capy;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{Arc, Mutex};

capy! {
    pub def capy_sieve(limit: Int): Int =
        val composite = Array.fill(limit)(false)
        var count = 0
        for i <- 2 until limit do
            if !composite(i) then
                count += 1
                var multiple = i * i
                while multiple < limit do
                    composite(multiple) = true
                    multiple += i
        count

    pub def capy_multiply(a: Array[Double], b: Array[Double], n: Int): Array[Double]^ =
        val c = Array.fill(n * n)(0.0)
        for i <- 0 until n do
            for k <- 0 until n do
                val factor = a(i * n + k)
                for j <- 0 until n do c(i * n + j) += factor * b(k * n + j)
        c

    def fold[T, U](xs: Array[T], start: U, step: (U, T) => U): U =
        var result = start
        for i <- 0 until xs.size do result = step(result, xs(i))
        result

    pub def capy_fold(xs: Array[Int]): Int =
        var total = 0
        for round <- 0 until 2000 do total += fold(xs, round, (sum, x) => sum + (x ^ round))
        total

    pub def capy_shared_cell(steps: Int): Int =
        val cell = alloc(0)
        val add = (n: Int) => cell := read(cell) + n
        val mix = () => cell := read(cell) ^ (read(cell) >> 3)
        for i <- 0 until steps do { add(i); mix() }
        read(cell)
}

fn rust_sieve(limit: i64) -> i64 {
    let mut composite = vec![false; limit as usize];
    let mut count = 0;
    for i in 2..composite.len() {
        if !composite[i] {
            count += 1;
            let mut multiple = i * i;
            while multiple < composite.len() {
                composite[multiple] = true;
                multiple += i;
            }
        }
    }
    count
}

workload!(sieve(10_000_000) { capy: capy_sieve, rust: rust_sieve });

fn rust_multiply(a: &[f64], b: &[f64], n: usize) -> Vec<f64> {
    let mut c = vec![0.0; n * n];
    for (a_row, c_row) in a.chunks_exact(n).zip(c.chunks_exact_mut(n)) {
        for (factor, b_row) in a_row.iter().zip(b.chunks_exact(n)) {
            c_row.iter_mut().zip(b_row).for_each(|(c, b)| *c += factor * b);
        }
    }
    c
}

fn matrix(n: usize) -> (Vec<f64>, usize) {
    ((0..n * n).map(|index| (index % 17) as f64).collect(), n)
}

fn bits(numbers: Vec<f64>) -> Vec<u64> {
    numbers.into_iter().map(f64::to_bits).collect()
}

workload!(matrix_multiply(matrix(512)) {
    capy: |(m, n)| bits(capy_multiply(&m, &m, n as i64)),
    rust: |(m, n)| bits(rust_multiply(&m, &m, n)),
});

workload!(fold((0..50_000).collect::<Vec<i64>>()) {
    capy: |xs| capy_fold(&xs),
    rust: |xs| (0..2000).map(|round| xs.iter().fold(round, |sum, x| sum + (x ^ round))).sum::<i64>(),
});

fn on_local(steps: i64) -> i64 {
    let mut cell = 0;
    for i in 0..steps {
        cell += i;
        cell ^= cell >> 3;
    }
    cell
}

/// Two closures that each hold a clone of `cell`.
fn on_shared<Cell: Clone>(cell: Cell, steps: i64, update: impl Fn(&Cell, &dyn Fn(i64) -> i64) -> i64) -> i64 {
    let (first, second) = (cell.clone(), cell.clone());
    let add = |n| update(&first, &|old| old + n);
    let mix = || update(&second, &|old| old ^ (old >> 3));
    for i in 0..steps {
        add(i);
        mix();
    }
    update(&cell, &|old| old)
}

fn replace(cell: &mut i64, change: &dyn Fn(i64) -> i64) -> i64 {
    *cell = change(*cell);
    *cell
}

workload!(shared_cell(10_000_000) {
    capy: capy_shared_cell,
    local: on_local,
    rc_refcell: |steps| on_shared(Rc::new(RefCell::new(0)), steps, |cell, f| replace(&mut cell.borrow_mut(), f)),
    arc_mutex: |steps| on_shared(Arc::new(Mutex::new(0)), steps, |cell, f| replace(&mut cell.lock().unwrap(), f)),
});
