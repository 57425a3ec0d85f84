// An `own` element has one place.

fn main() {
    capy_runtime::capy! {
        val rows = Array.fill(2)(Array(0))
        rows(0) = rows(1)
    };
}
