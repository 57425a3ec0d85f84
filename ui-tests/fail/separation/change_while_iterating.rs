// `foreach` reads its receiver, so its closure cannot write it.

fn main() {
    capy_runtime::capy! {
        val queue = Buffer(1, 2)
        queue.foreach(n => queue.push(n))
    };
}
