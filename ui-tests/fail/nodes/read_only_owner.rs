// A node is written with its owner's permission.

fn main() {
    capy_runtime::capy! {
        class Graph:
            class Node:
                var seen = false
        def visit(g: Graph, node: g.Node): Unit = node.seen = true
    };
}
