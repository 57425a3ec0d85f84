// Rust can write whatever it owns.

capy_runtime::capy! {
    pub def view(): Array[Int] = Array(1)
}

fn main() {}
