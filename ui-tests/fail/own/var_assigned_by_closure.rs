// Only the code around a `var` that owns its value assigns it.

fn main() {
    capy_runtime::capy! {
        var grid: own Array[Int] = Array(0, 1)
        List(1, 2).foreach(n => grid = Array(n))
    };
}
