// A Rust closure could do the same.

capy_runtime::capy! {
    pub class Inbox:
        val mail: Buffer[String]^ = Buffer()
    pub def visit(f: Inbox^ => Unit): Unit = f(Inbox())
}

fn main() {}
