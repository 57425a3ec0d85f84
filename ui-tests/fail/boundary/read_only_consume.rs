// The same holds for what Rust is handed.

capy_runtime::capy! {
    extern def take(consume items: Array[Int]): Unit = { drop(items) }
}

fn main() {}
