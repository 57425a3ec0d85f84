// `any.rd` admits only closures that read.

fn main() {
    capy_runtime::capy! {
        def twice(f: () ->{any.rd} Int): (Int, Int) = join(f(), f())
        var next = 0
        twice(() => { next += 1; next })
    };
}
