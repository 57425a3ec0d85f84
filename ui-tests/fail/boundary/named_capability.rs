// Rust's types cannot say that two values alias.

capy_runtime::capy! {
    pub def both(a: Array[Int]^, b: Array[Int]^{any, a}): Unit = ()
}

fn main() {}
