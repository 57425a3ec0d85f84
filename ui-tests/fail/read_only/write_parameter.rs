// A bare mutable type is read-only.

fn main() {
    capy_runtime::capy! {
        def reset(cell: Ref[Int]): Unit = cell := 0
    };
}
