// A frozen value may be shared for ever, which no Rust borrow allows.

capy_runtime::capy! {
    pub def keep(items: Array[Int]^{}): Unit = spawn(() => println(items(0)))
}

fn main() {}
