// A thread takes all that its closure reaches.

fn main() {
    capy_runtime::capy! {
        var progress = 0
        val worker = spawn(() => progress = 100)
        println(progress)
    };
}
