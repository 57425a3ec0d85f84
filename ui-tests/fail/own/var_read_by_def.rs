// A `def` cannot follow a `var` from one owned value to the next.

fn main() {
    capy_runtime::capy! {
        var grid = Array(0, 1)
        def first: Int = grid(0)
        grid = grid.reverse
    };
}
