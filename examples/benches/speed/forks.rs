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

workload!(fib(36) {
    capy: capy_fib,
    rayon: rayon_fib,
    chili: |n| chili_fib(&mut chili::Scope::global(), n),
    one_thread: plain_fib,
});
