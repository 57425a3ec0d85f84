// Nor can a Rust function that an `extern def` names ask for more than the call.

fn keep(_: &'static [i64], _: impl FnMut() + 'static) {}

fn main() {
    capy_runtime::capy! {
        extern def keep(items: Array[Int], f: () => Unit): Unit
        keep(Array(1), () => ())
    };
}
