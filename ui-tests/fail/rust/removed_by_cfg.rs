// A host's struct cannot stand in for a trait that `cfg` removes.

struct Shape([usize; 3]);

capy_runtime::capy! {
    #[cfg(any())]
    pub trait Shape { def area: Int }
    extern def make(): Shape^ = { Shape([8; 3]) }
    pub def area(): Int = make().area
}

fn main() {}
