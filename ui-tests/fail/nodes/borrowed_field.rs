// A node borrows nothing.

fn main() {
    capy_runtime::capy! {
        class Graph:
            class Node(val log: Buffer[String]^)
    };
}
