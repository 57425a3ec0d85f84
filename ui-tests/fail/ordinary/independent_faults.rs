// One build reports every fault, each once.

fn main() {
    capy_runtime::capy! {
        val broken = 1 + * 2
        val cell = alloc(broken)
        val other = alloc(0)
        par(other := 1, other := 2)
        dealloc(other)
        println(read(other) + missing)
    };
}
