// The constructor has that name in Rust.

capy_runtime::capy! {
    pub class Counter { def r#new(): Int = 0 }
}

fn main() {}
