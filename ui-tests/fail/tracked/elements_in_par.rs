// Using an element uses all that its type names.

fn main() {
    capy_runtime::capy! {
        val log = alloc(0)
        val jobs = List(() => log := 1, () => log := 2)
        par(jobs(0)(), jobs(1)())
    };
}
