//! Rust uses a doubly linked structure that has no `unsafe`, `RefCell` or indices in it.

mod cache;

use cache::Cache;

fn main() {
    let mut pages: Cache<String> = Cache::new(3);
    for number in [1, 2, 3, 1, 4, 2, 1] {
        let outcome: String = pages.get(number).unwrap_or_else(|| {
            pages.put(number, format!("finds page {number}"));
            format!("loads page {number}")
        });
        println!("{outcome}, and keeps {:?}", pages.keys());
    }
}
