// A loop cannot consume what was made outside it.

fn main() {
    capy_runtime::capy! {
        val cell = alloc(1)
        for round <- 0 until 2 do dealloc(cell)
    };
}
