// `cfg` and `deprecated` cover all that an item needs.
#![deny(warnings)]

capy_runtime::capy! {
    #[cfg(any())]
    pub class Probe[T](n: T) { def get: T = n }
    #[cfg_attr(all(), derive(Debug), cfg(any()))]
    pub trait Shape { def area: Int }
    #[cfg(all())]
    #[cfg_attr(any(), cfg(any()))]
    #[derive(Debug)]
    pub class Kept { var n: Int = 1; #[cfg(any())] def gone: Int = 0; def get: Int = n }
    #[deprecated]
    pub class Old(n: Int) { #[deprecated] def get: Int = n }

    extern def look(probe: Probe[Int], old: Old): Int = { let _ = (probe, old); 2 }
    pub def area(shape: Shape^): Int = shape.area
    pub def old(): Old = Old(1)
    pub def inside(): Int = Probe(1).get + look(Probe(1), old())
}

struct Shape;

fn area(_: Shape) -> i64 {
    5
}

fn main() {
    assert_eq!((inside(), Kept::new().get(), area(Shape)), (3, 1, 5));
}
