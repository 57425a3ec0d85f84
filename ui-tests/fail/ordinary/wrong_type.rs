// A cell is not its content.

fn main() {
    capy_runtime::capy! {
        val cell = alloc(1)
        println(cell * 2)
    };
}
