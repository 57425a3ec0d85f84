// `->` promises to use nothing.

fn main() {
    capy_runtime::capy! {
        var calls = 0
        val square: Int -> Int = n => { calls += 1; n * n }
    };
}
