// A block of items runs nothing.

capy_runtime::capy! {
    val limit = 3
    pub def get(): Int = limit
}

fn main() {}
