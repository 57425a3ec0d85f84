// The user's Rust never stands inside an `unsafe` block.

fn main() {
    capy_runtime::capy! {
        extern def peek(): Int = { *std::ptr::null::<i64>() }
        println(peek())
    };
}
