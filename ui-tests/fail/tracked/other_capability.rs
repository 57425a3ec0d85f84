// An element reaches no more than the element type names.

fn main() {
    capy_runtime::capy! {
        val (log, count) = (alloc(0), alloc(0))
        val jobs = Buffer[() ->{log} Unit]()
        jobs.push(() => count := 1)
    };
}
