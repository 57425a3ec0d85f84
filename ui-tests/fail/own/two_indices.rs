// Two indices may be equal, so two elements are not separate.

fn main() {
    capy_runtime::capy! {
        val a = Array(0, 0)
        par(a(0) = 1, a(1) = 2)
    };
}
