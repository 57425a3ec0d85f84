// A read-only closure may run twice at once.

capy_runtime::capy! {
    pub def twice(f: () ->{any.rd} Unit): Unit = par(f(), f())
}

fn main() {
    let count = std::cell::Cell::new(0);
    twice(move || count.set(count.get() + 1));
}
