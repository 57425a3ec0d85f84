// A type parameter is `Send + Sync` as well.

capy_runtime::capy! {
    pub def pair[T](item: T): (T, T) = join(item, item)
}

fn main() {
    pair(std::rc::Rc::new(1));
}
