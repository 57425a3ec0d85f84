// A mutex guards a mutable value.

fn main() {
    capy_runtime::capy! {
        val hits = Mutex(0)
    };
}
