//! Runs each workload as `capy!` and as Rust, checks that the results agree, and prints the ratios.

#[macro_use]
mod scores;

mod collections;
mod forks;
mod loops;
mod objects;
mod sorts;

fn main() {
    divan::main();
    scores::print_ratios();
}
