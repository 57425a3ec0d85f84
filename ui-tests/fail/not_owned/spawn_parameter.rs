// A thread may outlive the call, so it cannot borrow.

fn main() {
    capy_runtime::capy! {
        def start(log: Buffer[String]^): ThreadHandle = spawn(() => log.push("late"))
    };
}
