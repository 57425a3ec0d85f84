// A view never becomes writable again.

fn main() {
    capy_runtime::capy! {
        def reset(cell: Ref[Int]^): Unit = cell := 0
        val view: ro Ref[Int]^ = alloc(1)
        reset(view)
    };
}
