// Rust cannot keep what it is lent.

static KEPT: std::sync::Mutex<Option<&'static [i64]>> = std::sync::Mutex::new(None);

fn main() {
    capy_runtime::capy! {
        extern def keep(items: Array[Int]): Unit = { *KEPT.lock().unwrap() = Some(items) }
        keep(Array(1))
    };
}
