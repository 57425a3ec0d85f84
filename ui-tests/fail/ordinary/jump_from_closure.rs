// No jump leaves a closure.

fn main() {
    capy_runtime::capy! {
        def first(xs: List[Int]): Int =
            xs.foreach(x => return x)
            0
    };
}
