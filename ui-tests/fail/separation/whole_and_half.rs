// Inside `splitAt`, only the halves may be used.

fn main() {
    capy_runtime::capy! {
        val items = Array(1, 2, 3)
        items.splitAt(1)((low, high) => low(0) = items(2))
    };
}
