// A result that borrows must say so.

fn main() {
    capy_runtime::capy! {
        def getter(cell: Ref[Int]^): () => Int = () => read(cell)
    };
}
