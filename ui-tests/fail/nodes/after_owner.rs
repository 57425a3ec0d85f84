// Consuming the owner ends its nodes.

fn main() {
    capy_runtime::capy! {
        class Graph:
            class Node(val id: Int)
        val g = Graph()
        val node = g.Node(1)
        dealloc(g)
        println(node.id)
    };
}
