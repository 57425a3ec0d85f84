// Elements that are read from one holder are aliases of it.

fn main() {
    capy_runtime::capy! {
        def move(from: Ref[Int]^, to: Ref[Int]^): Unit = to := read(from)
        val xs = Array.fill(2)(alloc(0))
        move(xs(0), xs(1))
    };
}
