// A `var` field holds a pure value.

fn main() {
    capy_runtime::capy! {
        class Holder:
            var cell: Ref[Int]^ = alloc(0)
    };
}
