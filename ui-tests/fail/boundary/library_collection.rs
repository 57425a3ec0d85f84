// The library's collections have no Rust type of the same layout.

capy_runtime::capy! {
    pub def size(counts: Map[String, Int]): Int = counts.size
}

fn main() {}
