// A `var` field holds a pure or an `own` value.

fn main() {
    capy_runtime::capy! {
        class Holder:
            var cell: Ref[Int]^ = alloc(0)
    };
}
