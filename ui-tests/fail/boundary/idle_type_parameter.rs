// Rust refuses a type parameter that no field holds.

capy_runtime::capy! {
    pub case class Id[T](number: Int)
}

fn main() {}
