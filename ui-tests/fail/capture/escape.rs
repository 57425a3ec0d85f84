// The content type of a cell is fixed, so nothing younger gets in.

fn main() {
    capy_runtime::capy! {
        val slot: Ref[() -> Int]^ = alloc(() => 0)
        def leak(cell: Ref[Int]): Unit = slot := () => read(cell)
    };
}
