// A closure that uses a tracked `T` captures what it names.

fn main() {
    capy_runtime::capy! {
        def twice[T](x: T, f: T ->{any.rd} Unit): Unit = par(f(x), f(x))
        val cell = alloc(0)
        twice[Ref[Int]^{cell}](cell, r => r := 1)
    };
}
