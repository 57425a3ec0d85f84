// Nor that a result borrows an argument.

capy_runtime::capy! {
    pub def same(items: Array[Int]^): Array[Int]^{items} = items
}

fn main() {}
