// Consuming in one branch counts.

fn main() {
    capy_runtime::capy! {
        val cell = alloc(1)
        if read(cell) > 5 then dealloc(cell)
        println(read(cell))
    };
}
