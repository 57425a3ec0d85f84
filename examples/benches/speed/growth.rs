//! Runs one workload once, so that `examples/benches/growth` can see the peak memory of a whole process.

use crate::{collections, enums, graphs, linked_lists, parallel_loops, pipelines, sharing, tables};
use std::hint::black_box;
use std::time::Instant;

fn print_seconds<T>(work: impl FnOnce() -> T) {
    let start: Instant = Instant::now();
    black_box(work());
    println!("{}", start.elapsed().as_secs_f64());
}

/// The work that each does is in step with `size`.
pub fn run(workload: &str, size: i64) {
    match workload {
        "enum_trees" => print_seconds(|| enums::capy_trees(size)),
        "stencil" => print_seconds(|| parallel_loops::capy_stencil(size.isqrt(), 50)),
        "n_body" => print_seconds(|| parallel_loops::capy_bodies(size.isqrt(), 5)),
        "mandelbrot" => print_seconds(|| parallel_loops::capy_mandelbrot(size.isqrt())),
        "par_reduce" => print_seconds(|| parallel_loops::capy_sum(size)),
        "breadth_first" => print_seconds(|| graphs::capy_breadth_first(size, 1)),
        "dijkstra" => print_seconds(|| graphs::capy_dijkstra(size, 1)),
        "linked_list" => print_seconds(|| linked_lists::capy_churn(4096, size)),
        "range_map_sum" => print_seconds(|| pipelines::capy_range(size)),
        "channel" => print_seconds(|| sharing::capy_pipe(1024, size)),
        "mutex" => print_seconds(|| sharing::capy_count(size)),
        "strings" => print_seconds(|| collections::capy_strings(size)),
        "count_integers" => {
            let keys: Vec<i64> = (0..size).collect();
            print_seconds(|| tables::capy_integers(&keys));
        }
        "count_words" => {
            let text: String = (0..size).map(|n| format!("word{} ", n % 10_000)).collect();
            print_seconds(|| tables::capy_words(&text));
        }
        _ => panic!("there is no workload `{workload}`"),
    }
}
