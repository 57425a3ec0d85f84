// A consumed closure must own what it captures.

capy_runtime::capy! {
    pub def start(consume f: () => Unit): ThreadHandle = spawn(f)
}

fn main() {
    let mut count = 0;
    start(|| count += 1);
}
