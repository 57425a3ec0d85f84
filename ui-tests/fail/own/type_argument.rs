// Generic code may copy a value, so `own T` is no type argument for it.

fn main() {
    capy_runtime::capy! {
        def first[T](xs: Array[T]): T = xs(0)
        first(Array.fill(2)(Array(0)))
    };
}
