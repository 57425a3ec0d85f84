// The pattern of a `val` cannot fail.

fn main() {
    capy_runtime::capy! {
        val Some(port) = "80".toIntOption
    };
}
