// An exported object could outlive what it borrows.

capy_runtime::capy! {
    pub class Cursor(items: Array[Int]) extends Mutable
}

fn main() {}
