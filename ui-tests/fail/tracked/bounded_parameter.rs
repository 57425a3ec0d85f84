// Generic code may call the methods of a bound, so a tracked type cannot stand for a bounded parameter.

fn main() {
    capy_runtime::capy! {
        def run[T <: () -> Unit](job: T): Unit = job()
        val cell = alloc(1)
        run[() ->{cell} Unit](() => cell := 2)
    };
}
