//! The cache of the `lru_cache` example forgets the right entries, and reuses their nodes.

#[path = "../programs/lru_cache/cache.rs"]
mod cache;

use cache::Cache;

/// Keys below `bound` in no order, the same in each run.
fn keys(bound: u64) -> impl Iterator<Item = i64> {
    let next = |state: &u64| Some(state.wrapping_mul(6364136223846793005).wrapping_add(1));
    std::iter::successors(Some(1), next).map(move |state: u64| ((state >> 33) % bound) as i64)
}

#[test]
fn it_agrees_with_a_list_in_order_of_use() {
    for capacity in [0, 1, 2, 5] {
        let mut cache: Cache<usize> = Cache::new(capacity);
        let mut model: Vec<(i64, usize)> = Vec::new();
        for (round, key) in keys(8).take(2_000).enumerate() {
            let mut entry = model.iter().position(|entry| entry.0 == key).map(|at| model.remove(at));
            if round % 3 == 0 {
                assert_eq!(cache.get(key), entry.map(|entry| entry.1));
            } else {
                cache.put(key, round);
                entry = Some((key, round));
            }
            model.extend(entry);
            model.drain(..model.len().saturating_sub(capacity as usize));
            assert_eq!(cache.keys(), model.iter().map(|entry| entry.0).collect::<Vec<i64>>());
        }
    }
}

/// The most bytes that a cache of 100 entries holds during `operations`; nearly every `put` evicts.
fn peak(operations: usize) -> u64 {
    let memory = allocation_counter::measure(|| {
        let mut cache: Cache<i64> = Cache::new(100);
        for key in keys(1_000_000).take(operations / 2) {
            cache.put(key, -key);
            assert_eq!(cache.get(key), Some(-key));
        }
    });
    assert_eq!(memory.bytes_current, 0, "the cycles are freed with the cache");
    memory.bytes_max
}

#[test]
fn memory_stays_flat_over_ten_million_operations() {
    let early: u64 = peak(100_000);
    assert!(early > 0);
    assert_eq!(peak(10_000_000), early);
}
