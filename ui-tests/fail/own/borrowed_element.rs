// Only what the code owns can be stored.

fn main() {
    capy_runtime::capy! {
        def keep(rows: Buffer[own Array[Int]]^, row: Array[Int]^): Unit = rows.push(row)
    };
}
