// A node cannot leave the scope of its owner.

fn main() {
    capy_runtime::capy! {
        class Graph:
            class Node(val id: Int)
        def lonely() =
            val g = Graph()
            g.Node(1)
    };
}
