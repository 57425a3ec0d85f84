// Each `any` of a signature stands for something separate.

fn main() {
    capy_runtime::capy! {
        def transfer(from: Ref[Int]^, to: Ref[Int]^): Unit = to := read(from)
        val account = alloc(5)
        transfer(account, account)
    };
}
