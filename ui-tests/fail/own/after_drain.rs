// `drain` consumes the holder.

fn main() {
    capy_runtime::capy! {
        val rows = Buffer[own Array[Int]](Array(1))
        rows.drain(row => dealloc(row))
        println(rows.size)
    };
}
