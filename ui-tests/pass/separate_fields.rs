// Two fields of one object may be written at once, behind an ordinary Rust struct.

capy_runtime::capy! {
    pub class Range:
        private var low: Int = 0
        private var high: Int = 0
        update def cover(items: Array[Int]): Unit =
            par(items.foreach(n => if n < low then low = n), items.foreach(n => if n > high then high = n))
        consume def width(): Int = high - low
}

fn main() {
    let mut range = Range::new();
    range.cover(&[3, -4, 9]);
    assert_eq!(range.width(), 13);
}
