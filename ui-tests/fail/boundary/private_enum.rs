// Rust can name an enum only if it is `pub`.

capy_runtime::capy! {
    enum Colour { case Red, Green }
    pub def favourite(): Option[Colour] = Some(Green)
}

fn main() {}
