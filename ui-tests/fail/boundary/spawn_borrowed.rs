// What Rust lends cannot go to a thread.

capy_runtime::capy! {
    pub def start(items: Array[Int]^): ThreadHandle = spawn(() => items(0) = 1)
}

fn main() {}
