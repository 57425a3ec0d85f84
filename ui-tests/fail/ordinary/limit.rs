// A type alias that doubles is stopped.

fn main() {
    capy_runtime::capy! {
        type Twice[A] = (A, A)
        type Wide[A] = Twice[Twice[Twice[Twice[A]]]]
        type Huge = Wide[Wide[Wide[Int]]]
    };
}
