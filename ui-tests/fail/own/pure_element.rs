// Only a mutable value can be owned.

fn main() {
    capy_runtime::capy! {
        val names = Buffer[own String]()
    };
}
