// Rust sees every field of a `pub enum`, so each must cross.

capy_runtime::capy! {
    pub enum Step:
        case Stop
        case Go(next: Int -> Int)
}

fn main() {
    let _ = Step::Stop;
}
