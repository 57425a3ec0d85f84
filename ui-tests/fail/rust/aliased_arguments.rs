// The borrow checker proves the separation that a signature assumes.

capy_runtime::capy! {
    pub def copy(into: Array[Int]^, from: Array[Int]): Unit = into(0) = from(0)
}

fn main() {
    let mut items = vec![1];
    copy(&mut items, &items);
}
