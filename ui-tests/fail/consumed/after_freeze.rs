// The writable name ends where the frozen one starts.

fn main() {
    capy_runtime::capy! {
        val table = Array(1, 2)
        val frozen = freeze(table)
        table(0) = 3
    };
}
