// The same holds for `extern val`s.

fn main() {
    let mut items = [1, 2];
    capy_runtime::capy! {
        extern val a: Array[Int]^ = { &mut items[..] }
        extern val b: Array[Int] = { &items[..] }
        par(a(0) = 3, println(b(0)))
    };
}
