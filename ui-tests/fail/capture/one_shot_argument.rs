// A callee may call its argument twice.

fn main() {
    capy_runtime::capy! {
        val cell = alloc(1)
        List(1, 2).foreach(n => dealloc(cell))
    };
}
