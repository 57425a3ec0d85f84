// Nor what its result type names.

fn main() {
    capy_runtime::capy! {
        val total = alloc(0)
        def later(part: Ref[Int]^): () ->{part, total} Unit = () => par(part := 1, total := 2)
        val job = later(total)
    };
}
