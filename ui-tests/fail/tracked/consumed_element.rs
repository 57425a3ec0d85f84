// An element is an alias, so it ends with what it names.

fn main() {
    capy_runtime::capy! {
        val cell = alloc(1)
        val cells = List(cell)
        dealloc(cell)
        println(read(cells.head))
    };
}
