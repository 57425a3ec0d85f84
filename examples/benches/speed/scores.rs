//! Keeps each contender's best time and result, since divan does not compare benchmarks.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::hint::black_box;
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// One benchmark for each contender, all on the same input. The others are compared with `capy`.
macro_rules! workload {
    ($name:ident($input:expr) { $($contender:ident: $run:expr),+ $(,)? }) => {
        #[divan::bench_group(sample_count = 7, sample_size = 1)]
        mod $name {
            use super::*;
            $(
                #[divan::bench]
                fn $contender(bencher: divan::Bencher) {
                    crate::scores::measure(bencher, stringify!($name), stringify!($contender), || $input, $run);
                }
            )+
        }
    };
}

#[derive(Default)]
struct Scores {
    digest: Option<u64>,
    fastest: BTreeMap<&'static str, Duration>,
}

static WORKLOADS: Mutex<BTreeMap<&str, Scores>> = Mutex::new(BTreeMap::new());

pub fn measure<Input, Output: Hash>(
    bencher: divan::Bencher,
    workload: &'static str,
    contender: &'static str,
    input: impl Fn() -> Input,
    run: impl Fn(Input) -> Output,
) {
    let mut hasher = DefaultHasher::new();
    run(black_box(input())).hash(&mut hasher);
    let mut workloads = WORKLOADS.lock().unwrap();
    let scores = workloads.entry(workload).or_default();
    let digest = *scores.digest.get_or_insert(hasher.finish());
    assert_eq!(hasher.finish(), digest, "{workload}: {contender} gives another result");

    let fastest = scores.fastest.entry(contender).or_insert(Duration::MAX);
    bencher.with_inputs(input).bench_local_values(|input| {
        let start = Instant::now();
        let output = black_box(run(black_box(input)));
        *fastest = start.elapsed().min(*fastest);
        output
    });
}

pub fn print_ratios() {
    println!("{:<18} {:>8}   {:<12} {:>8} {:>7}", "workload", "capy ms", "peer", "peer ms", "ratio");
    for (workload, Scores { fastest, .. }) in WORKLOADS.lock().unwrap().iter() {
        let Some(ours) = fastest.get("capy") else { continue };
        for (peer, theirs) in fastest.iter().filter(|(name, _)| **name != "capy") {
            let [ours, theirs] = [ours, theirs].map(|time| time.as_secs_f64() * 1e3);
            println!("{workload:<18} {ours:>8.1}   {peer:<12} {theirs:>8.1} {:>7.2}", ours / theirs);
        }
    }
}
