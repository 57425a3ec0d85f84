// A borrowed field counts as the whole object.

fn main() {
    capy_runtime::capy! {
        class Logger(val log: Buffer[String]^):
            var lines: Int = 0
        val logger = Logger(Buffer())
        par(logger.log.push("a"), logger.lines = 1)
    };
}
