// And for what a Rust closure captures.

capy_runtime::capy! {
    pub def both(items: Array[Int]^, f: () => Unit): Unit = par(items(0) = 1, f())
}

fn main() {
    let mut items = vec![1];
    both(&mut items, || items.clear());
}
