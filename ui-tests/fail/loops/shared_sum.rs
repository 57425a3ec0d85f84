// The rounds of `parFor` cannot write one variable.

fn main() {
    capy_runtime::capy! {
        var sum = 0
        parFor(0, 8)(i => sum += i)
    };
}
