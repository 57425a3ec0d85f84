// `mem::swap` would take the fields away from their aliases.

capy_runtime::capy! {
    pub class Inbox:
        val mail: Buffer[String]^ = Buffer()
    extern def exchange(a: Inbox^, b: Inbox^): Unit = { std::mem::swap(a, b) }
}

fn main() {}
