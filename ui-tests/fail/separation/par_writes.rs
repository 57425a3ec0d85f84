// Both sides write one cell, under two names.

fn main() {
    capy_runtime::capy! {
        val total = alloc(0)
        val sum = total
        val add = (n: Int) => sum := read(sum) + n
        par(add(1), println(read(total)))
    };
}
