//! Counting in a `Map`.

use capy_runtime::capy;
use std::collections::HashMap;

capy! {
    pub def capy_integers(keys: Array[Int]): (Int, Int) =
        val counts = Map[Int, Int]()
        for key <- keys do counts(key) = counts.getOrElse(key, 0) + 1
        (counts.size, counts(keys(0)))

    pub def capy_words(text: String): (Int, Int) =
        val counts = Map[String, Int]()
        for word <- text.split(" ") do counts(word) = counts.getOrElse(word, 0) + 1
        (counts.size, counts("word0"))
}

fn keys(distinct: u64) -> Vec<i64> {
    (0..1_000_000u64).map(|n| ((n.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 20) % distinct) as i64).collect()
}

fn rust_integers(keys: Vec<i64>) -> (i64, i64) {
    let mut counts: HashMap<i64, i64> = HashMap::new();
    keys.iter().for_each(|key| *counts.entry(*key).or_default() += 1);
    (counts.len() as i64, counts[&keys[0]])
}

workload!(count_few(keys(10_000)) { capy: |keys: Vec<i64>| capy_integers(&keys), hash_map: rust_integers });
workload!(count_many(keys(1 << 30)) { capy: |keys: Vec<i64>| capy_integers(&keys), hash_map: rust_integers });

fn text() -> String {
    keys(10_000).iter().map(|key| format!("word{key}")).collect::<Vec<_>>().join(" ")
}

fn rust_words(text: String) -> (i64, i64) {
    let mut counts: HashMap<&str, i64> = HashMap::new();
    text.split(' ').for_each(|word| *counts.entry(word).or_default() += 1);
    (counts.len() as i64, counts["word0"])
}

workload!(count_words(text()) { capy: |text: String| capy_words(&text), hash_map: rust_words });
