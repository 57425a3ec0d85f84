// Two `fresh` results cannot be one cell.

fn main() {
    capy_runtime::capy! {
        def pair(): (Ref[Int]^, Ref[Int]^) =
            val cell = alloc(0)
            (cell, cell)
    };
}
