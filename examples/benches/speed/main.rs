//! Runs each workload as `capy!` and as Rust, checks that the results agree, and prints the ratios.

#[macro_use]
mod scores;

mod collections;
mod enums;
mod forks;
mod graphs;
mod growth;
mod linked_lists;
mod loops;
mod objects;
mod parallel_loops;
mod pipelines;
mod sharing;
mod sorts;
mod tables;

/// A contender's samples are spread over rounds, so that a busy moment does not fall on it alone.
const ROUNDS: usize = 3;

fn main() {
    if let [_, flag, workload, size] = &std::env::args().collect::<Vec<String>>()[..]
        && flag == "--once"
    {
        return growth::run(workload, size.parse().expect("the size is a number"));
    }
    let divan = divan::Divan::from_args();
    (0..ROUNDS).for_each(|_| divan.main());
    scores::print_ratios();
}
