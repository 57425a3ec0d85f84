// Freeing a cell ends every alias of it.

fn main() {
    capy_runtime::capy! {
        val cell = alloc(1)
        val show = () => println(read(cell))
        dealloc(cell)
        show()
    };
}
