// A closure that consumes what it captures can be called once.

fn main() {
    capy_runtime::capy! {
        val cell = alloc(1)
        val release = () => dealloc(cell)
        release()
        release()
    };
}
