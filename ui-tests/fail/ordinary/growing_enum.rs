// An enum is compiled for each type argument, so these must not grow without end.

capy_runtime::capy! {
    enum Nest[T]:
        case Flat(value: T)
        case Deep(inner: Nest[(T, T)])
    pub def one(): Int = 1
}

fn main() {}
