// `own` marks a place that holds a value, which a parameter is not.

fn main() {
    capy_runtime::capy! {
        def fill(row: own Array[Int]): Unit = ()
    };
}
