// `join` is checked like `par`, and a `var` is a cell.

fn main() {
    capy_runtime::capy! {
        var count = 0
        join({ count += 1; count }, count)
    };
}
