// Only an owner can free.

fn main() {
    capy_runtime::capy! {
        def discard(cell: Ref[Int]^): Unit = dealloc(cell)
    };
}
