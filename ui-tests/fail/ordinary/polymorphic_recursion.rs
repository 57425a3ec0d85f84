// Each level would need code of its own.

fn main() {
    capy_runtime::capy! {
        def nest[T](item: T, depth: Int): Unit = if depth > 0 then nest(List(item), depth - 1)
        nest(1, 3)
    };
}
