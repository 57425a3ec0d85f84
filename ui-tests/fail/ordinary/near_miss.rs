// An unknown name suggests the one that was meant.

fn main() {
    capy_runtime::capy! {
        val total = alloc(0)
        println(read(totl))
    };
}
