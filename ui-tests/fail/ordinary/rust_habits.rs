// Rust's spellings get ours.

fn main() {
    capy_runtime::capy! {
        let total = 1
        fn double(n: Int): Int = n * 2
        val triple = |n| n * 3
    };
}
