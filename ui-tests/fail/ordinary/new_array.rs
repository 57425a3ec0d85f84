// `new Array[Int](5)` is valid, but is not what it is in Scala, so it draws a warning.
#![deny(warnings)]

capy_runtime::capy! {
    pub def zeros(): Array[Int]^ = new Array[Int](5)
}

fn main() {}
