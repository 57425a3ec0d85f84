//! Building a graph of inner classes and searching it, against petgraph.

use capy_runtime::capy;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Bfs, Walker};

const SEARCHES: i64 = 10;

capy! {
    class Network:
        class Place(val id: Int):
            val roads = Buffer[(Place, Int)]()
        val places = Buffer[Place]()

    def network(size: Int): Network^ =
        val made = Network()
        for id <- 0 until size do made.places += made.Place(id)
        for id <- 0 until size; road <- 1 to 4 do
            made.places(id).roads += (made.places((id * (2 * road + 1) + road * 7919) % size), (id + road) % 97 + 1)
        made

    def reach(map: Network, start: map.Place): Int =
        val seen = Array.fill(map.places.size)(false)
        val pending = Queue(start)
        seen(start.id) = true
        var total = 0
        while pending.nonEmpty do
            val here = pending.dequeue()
            total += here.id
            for (next, _) <- here.roads if !seen(next.id) do
                seen(next.id) = true
                pending.enqueue(next)
        total

    def distances(map: Network, start: Int): Int =
        val best = Array.fill(map.places.size)(Int.MaxValue)
        val pending = PriorityQueue((0, start))
        best(start) = 0
        while pending.nonEmpty do
            val (negated, id) = pending.dequeue()
            if -negated == best(id) then
                for (next, length) <- map.places(id).roads if length - negated < best(next.id) do
                    best(next.id) = length - negated
                    pending.enqueue((negated - length, next.id))
        best.filter(_ < Int.MaxValue).sum

    pub def capy_breadth_first(size: Int, searches: Int): Int =
        val map = network(size)
        (0 until searches).map(start => reach(map, map.places(start))).sum

    pub def capy_dijkstra(size: Int, searches: Int): Int =
        val map = network(size)
        (0 until searches).map(start => distances(map, start)).sum
}

fn node(id: i64) -> NodeIndex {
    NodeIndex::new(id as usize)
}

fn network(size: i64) -> DiGraph<i64, i64> {
    let mut made = DiGraph::new();
    for id in 0..size {
        made.add_node(id);
    }
    for id in 0..size {
        for road in 1..=4 {
            made.add_edge(node(id), node((id * (2 * road + 1) + road * 7919) % size), (id + road) % 97 + 1);
        }
    }
    made
}

fn petgraph_breadth_first(size: i64) -> i64 {
    let map = network(size);
    (0..SEARCHES).map(|start| Bfs::new(&map, node(start)).iter(&map).map(|at| map[at]).sum::<i64>()).sum()
}

fn petgraph_dijkstra(size: i64) -> i64 {
    let map = network(size);
    let distances = |start| petgraph::algo::dijkstra(&map, node(start), None, |road| *road.weight());
    (0..SEARCHES).map(|start| distances(start).values().sum::<i64>()).sum()
}

workload!(breadth_first(100_003) {
    capy: |size| capy_breadth_first(size, SEARCHES),
    petgraph: petgraph_breadth_first,
});

workload!(dijkstra(30_011) { capy: |size| capy_dijkstra(size, SEARCHES), petgraph: petgraph_dijkstra });
