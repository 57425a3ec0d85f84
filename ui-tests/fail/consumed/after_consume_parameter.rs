// So does passing it for a `consume` parameter.

fn main() {
    capy_runtime::capy! {
        def close(consume log: Buffer[String]^): Int = log.size
        val log = Buffer("a")
        close(log)
        log.push("b")
    };
}
