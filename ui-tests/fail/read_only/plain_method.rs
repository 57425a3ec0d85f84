// Only an `update` method may write its object.

fn main() {
    capy_runtime::capy! {
        class Counter:
            private var count: Int = 0
            def bump(): Unit = count += 1
    };
}
