// All nodes count as their owner.

fn main() {
    capy_runtime::capy! {
        class Graph:
            class Node:
                var seen = false
        val g = Graph()
        val (a, b) = (g.Node(), g.Node())
        par(a.seen = true, b.seen = true)
    };
}
