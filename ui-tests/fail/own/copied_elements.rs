// A holder has no method that would copy its elements.

fn main() {
    capy_runtime::capy! {
        val rows = Array.fill(2)(Array(0))
        val copy = rows.toList
    };
}
