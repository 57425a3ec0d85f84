// A node points only at nodes of its own owner.

fn main() {
    capy_runtime::capy! {
        class Graph:
            class Node:
                val edges = Buffer[Node]()
        val g = Graph()
        val h = Graph()
        g.Node().edges.push(h.Node())
    };
}
