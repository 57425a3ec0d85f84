// Parameters that may overlap cannot run in parallel.

fn main() {
    capy_runtime::capy! {
        def both(f: () => Unit, g: () ->{any, f} Unit): Unit = par(f(), g())
    };
}
