// What a cell holds must be pure to cross.

capy_runtime::capy! {
    pub def inner(outer: Ref[Ref[Int]^]^): Int = read(read(outer))
}

fn main() {}
