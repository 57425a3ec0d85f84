//! Only an `update` method changes its object, and the fields that an object owns are separate.

use capy_runtime::{capy, explain};

fn main() {
    capy! {
        class Counter:
            private var count: Int = 0
            def get: Int = count
            update def tick(): Unit = count += 1
        class Cache:
            val hits: Counter^ = Counter()
            val misses: Counter^ = Counter()
        val cache = Cache()
        par(cache.hits.tick(), cache.misses.tick())
        println("lookups: " + (cache.hits.get + cache.misses.get))
    };

    // `get` may overlap with another `get`, but not with an `update` method.
    let report = explain! {
        class Counter:
            private var count: Int = 0
            def get: Int = count
            update def tick(): Unit = count += 1
        val hits = Counter()
        par(hits.tick(), println(hits.get))
    };
    println!("\n{report}");
}
