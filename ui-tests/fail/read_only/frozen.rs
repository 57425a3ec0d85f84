// Nothing changes a frozen value.

fn main() {
    capy_runtime::capy! {
        val table = freeze(Array(1, 2))
        table(0) = 3
    };
}
