// A closure that is lent cannot outlive the call.

fn main() {
    capy_runtime::capy! {
        extern def later(f: () => Unit): Unit = { std::thread::spawn(f); }
        var count = 0
        later(() => count += 1)
    };
}
