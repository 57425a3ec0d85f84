// Rust cannot call back into an object that Capybara is updating.

capy_runtime::capy! {
    pub class Counter:
        private var count: Int = 0
        update def bump(after: () => Unit): Unit = par(count += 1, after())
}

fn main() {
    let mut counter = Counter::new();
    counter.bump(|| counter.bump(|| ()));
}
