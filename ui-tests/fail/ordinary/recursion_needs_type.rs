// A recursive `def` needs a result type.

fn main() {
    capy_runtime::capy! {
        def factorial(n: Int) = if n < 2 then 1 else n * factorial(n - 1)
    };
}
