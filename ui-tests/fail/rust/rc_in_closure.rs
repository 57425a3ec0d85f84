// A closure may reach another thread.

capy_runtime::capy! {
    pub def run(f: () => Unit): Unit = par(f(), ())
}

fn main() {
    let shared = std::rc::Rc::new(1);
    run(move || println!("{shared}"));
}
