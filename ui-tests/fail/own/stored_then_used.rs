// Storing an `own` element consumes it.

fn main() {
    capy_runtime::capy! {
        val rows = Buffer[own Array[Int]]()
        val row = Array(1, 2)
        rows.push(row)
        row(0) = 3
    };
}
