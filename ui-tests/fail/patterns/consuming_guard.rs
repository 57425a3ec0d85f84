// A guard consumes nothing, since the next arm may run.

fn main() {
    capy_runtime::capy! {
        val cell = alloc(1)
        read(cell) match
            case 0 if { dealloc(cell); true } => println("none")
            case _ => println("some")
    };
}
