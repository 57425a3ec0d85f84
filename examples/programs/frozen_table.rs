//! A table is filled in place, frozen, and then shared by any number of threads without a copy or a lock.

use capy_runtime::capy;

fn main() {
    capy! {
        val sieve = Array.fill(10000)(true)
        sieve(0) = false
        sieve(1) = false
        for n <- 2 until 100 do
            if sieve(n) then
                for k <- n until (sieve.size + n - 1) / n do sieve(k * n) = false

        // `freeze` consumes `sieve`. What it gives is pure, so `count` captures nothing.
        val isPrime = freeze(sieve)
        def count(from: Int, to: Int): Int =
            var found = 0
            for n <- from until to do if isPrime(n) then found += 1
            found

        val (lower, upper) = join(count(0, 5000), count(5000, 10000))
        val reporter = spawn(() => println("a thread of its own finds " + count(0, 100) + " primes below 100"))
        reporter.join()
        println("the two sides find " + lower + " + " + upper + " primes below " + isPrime.size)
    };
}
