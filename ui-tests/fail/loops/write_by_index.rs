// The rounds of `parFor` cannot write one array.

fn main() {
    capy_runtime::capy! {
        val out = Array.fill(8)(0)
        parFor(0, 8)(i => out(i) = i * i)
    };
}
