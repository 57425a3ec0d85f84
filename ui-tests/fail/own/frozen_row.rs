// Without `own`, the rows are frozen.

fn main() {
    capy_runtime::capy! {
        def clear(grid: Array[Array[Int]]^): Unit = grid(0)(0) = 0
    };
}
