// Nor can a Rust closure.

capy_runtime::capy! {
    pub def lend(f: Array[Int] => Unit): Unit = f(Array(1))
}

fn main() {
    let mut kept: &[i64] = &[];
    lend(|items| kept = items);
}
