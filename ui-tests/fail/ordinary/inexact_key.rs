// A key holds no `Double`.

fn main() {
    capy_runtime::capy! {
        val names = Map[Double, String]()
    };
}
