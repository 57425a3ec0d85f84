// `f(a)(b)` is checked like `f(a, b)`, even in two steps.

fn main() {
    capy_runtime::capy! {
        def transfer(from: Ref[Int]^)(to: Ref[Int]^): Unit = to := read(from)
        val account = alloc(5)
        val fromAccount = transfer(account)
        fromAccount(account)
    };
}
