// A Rust function that does not match is an error on its declaration.

fn shout(text: &str) -> usize {
    text.len()
}

fn main() {
    capy_runtime::capy! {
        extern def shout(text: String): String
        println(shout("hello"))
    };
}
