// Rust has no capture parameters.

capy_runtime::capy! {
    pub def reset[c^](cell: Ref[Int]^{c}): Unit = cell := 0
}

fn main() {}
