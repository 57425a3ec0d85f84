// Type parameters and elements are pure.

fn main() {
    capy_runtime::capy! {
        val cell = alloc(1)
        println(List(cell, cell).size)
    };
}
