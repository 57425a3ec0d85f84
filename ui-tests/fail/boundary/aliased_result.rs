// Each tracked part of a result is a Rust value of its own.

capy_runtime::capy! {
    pub def twins() =
        val items = Array(1)
        (items, items)
}

fn main() {}
