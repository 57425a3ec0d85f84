// Consuming an object consumes what it borrowed.

fn main() {
    capy_runtime::capy! {
        class Writer(log: Buffer[String]^):
            consume def close(): Unit = log.push("end")
        val log = Buffer[String]()
        Writer(log).close()
        println(log.size)
    };
}
