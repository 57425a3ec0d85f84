// An argument must not reach what the function captures.

fn main() {
    capy_runtime::capy! {
        val total = alloc(0)
        def addFrom(part: Ref[Int]): Unit = total := read(total) + read(part)
        addFrom(total)
    };
}
