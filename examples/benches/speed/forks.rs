//! What a fork costs, and how well the work spreads.

use capy_runtime::capy;

/// The same block twice, so that only the option differs.
macro_rules! with_and_without_threads {
    ($($block:tt)*) => {
        mod parallel {
            capy_runtime::capy! { $($block)* }
        }
        mod in_turn {
            capy_runtime::capy! { #![capy(sequential)] $($block)* }
        }
    };
}

with_and_without_threads! {
    pub def churn(seed: Int, steps: Int): Int = {
        var x = seed;
        for i <- 0 until steps do x = (x ^ (x >> 3)) + i;
        x
    };

    pub def halves(steps: Int): Int = {
        val (a, b) = join(churn(1, steps), churn(2, steps));
        a ^ b
    };

    pub def tree(from: Int, size: Int, tenths: Int): Int =
        if size < 10 then churn(from, size * 10) else {
            val left = size * tenths / 10;
            val (a, b) = join(tree(from, left, tenths), tree(from + left, size - left, tenths));
            a ^ b
        }
}

workload!(two_halves(40_000_000) { capy: parallel::halves, sequential: in_turn::halves });

workload!(tree_1_to_9(8_000_000) {
    capy: |size| parallel::tree(0, size, 1),
    sequential: |size| in_turn::tree(0, size, 1),
});

workload!(tree_9_to_1(8_000_000) {
    capy: |size| parallel::tree(0, size, 9),
    sequential: |size| in_turn::tree(0, size, 9),
});

fn rayon_halves(steps: i64) -> i64 {
    let (a, b) = rayon_core::join(|| in_turn::churn(1, steps), || in_turn::churn(2, steps));
    a ^ b
}

capy! {
    pub def capy_smooth(size: Int, rounds: Int): Int =
        def blend(from: Array[Int], offset: Int, to: Array[Int]^): Unit =
            for i <- 0 until to.size do to(i) = (to(i) + from(offset + i)) / 2 + 1
        def step(from: Array[Int], to: Array[Int]^): Unit =
            to.splitAt(size / 2)((low, high) => par(blend(from, 0, low), blend(from, size / 2, high)))
        val (a, b) = (Array.tabulate(size)(i => i), Array.fill(size)(0))
        for round <- 0 until rounds do { step(a, b); step(b, a) }
        a(size - 1)
}

/// The whole loop runs inside the pool, where a `join` is cheapest.
fn rayon_smooth(size: i64, rounds: i64) -> i64 {
    let blend = |from: &[i64], to: &mut [i64]| {
        to.iter_mut().zip(from).for_each(|(to, from)| *to = (*to + from) / 2 + 1);
    };
    let step = |from: &[i64], to: &mut [i64]| {
        let (low, high) = to.split_at_mut(from.len() / 2);
        rayon_core::join(|| blend(from, low), || blend(&from[from.len() / 2..], high));
    };
    let (mut a, mut b): (Vec<i64>, _) = ((0..size).collect(), vec![0; size as usize]);
    rayon_core::scope(|_| {
        for _ in 0..rounds {
            step(&a, &mut b);
            step(&b, &mut a);
        }
    });
    a[a.len() - 1]
}

workload!(par_in_a_loop(40_000) {
    capy: |size| capy_smooth(size, 1000),
    rayon: |size| rayon_smooth(size, 1000),
});

workload!(many_outermost(2000) {
    capy: |steps| (0..5000).fold(0, |sum, i| sum ^ parallel::halves(steps + i % 2)),
    rayon: |steps| (0..5000).fold(0, |sum, i| sum ^ rayon_halves(steps + i % 2)),
});

capy! {
    pub def capy_fib(n: Int): Int =
        if n < 2 then n
        else
            val (a, b) = join(capy_fib(n - 1), capy_fib(n - 2))
            a + b
}

fn rayon_fib(n: i64) -> i64 {
    if n < 2 {
        return n;
    }
    let (a, b) = rayon_core::join(|| rayon_fib(n - 1), || rayon_fib(n - 2));
    a + b
}

fn chili_fib(scope: &mut chili::Scope<'_>, n: i64) -> i64 {
    if n < 2 {
        return n;
    }
    let (a, b) = scope.join(|scope| chili_fib(scope, n - 1), |scope| chili_fib(scope, n - 2));
    a + b
}

fn plain_fib(n: i64) -> i64 {
    if n < 2 { n } else { plain_fib(n - 1) + plain_fib(n - 2) }
}

workload!(many_small_trees(12) {
    capy: |n| (0..3000).map(|i| capy_fib(n + i % 2)).sum::<i64>(),
    rayon: |n| (0..3000).map(|i| rayon_fib(n + i % 2)).sum::<i64>(),
});

workload!(fib(36) {
    capy: capy_fib,
    rayon: rayon_fib,
    chili: |n| chili_fib(&mut chili::Scope::global(), n),
    one_thread: plain_fib,
});

capy! {
    extern def work(seed: Int): Int = { in_turn::churn(seed, 4000) }

    pub def left_chain(length: Int): Int =
        if length == 0 then 0
        else
            val (a, b) = join(left_chain(length - 1), work(length))
            a ^ b

    pub def right_chain(length: Int): Int =
        if length == 0 then 0
        else
            val (a, b) = join(work(length), right_chain(length - 1))
            a ^ b
}

workload!(chain_on_the_left(10_000) { capy: left_chain, on_the_right: right_chain });
