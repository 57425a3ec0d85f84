// Any number of names and closures may reach one cell, and use it in turn.

fn main() {
    let total: i64 = capy_runtime::capy! {
        val total = alloc(0)
        val sum = total
        val add = (n: Int) => sum := read(sum) + n
        add(2)
        total := read(total) * 10
        add(1)
        val (a, b) = join(read(sum), read(total))
        a + b
    };
    assert_eq!(total, 42);
}
