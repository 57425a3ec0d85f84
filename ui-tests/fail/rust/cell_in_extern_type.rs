// Both sides of a `par` may read it at once.

fn main() {
    capy_runtime::capy! {
        extern type Counter = { std::cell::Cell<i64> }
    };
}
