// A block with an error still declares its items, so their users get no errors.

capy_runtime::capy! {
    pub def reset(items: Array[Int]): Unit = items(0) = 0
    pub class Meter:
        var value: Int = 0
        def get: Int = valeu
}

fn main() {
    reset(&[1]);
    let _: i64 = Meter::new().get();
}
