// A literal must fit the type that is expected of it.

fn main() {
    capy_runtime::capy! {
        val level: U8 = 300
    };
}
