//! Channels and mutexes in generated code.

use crate::support::panic_of;
use capy_runtime::capy;

#[test]
fn what_a_thread_hands_on_outlives_it() {
    let seen = capy! {
        val (rows, frozen, locks) = (Channel[own Array[String]](), Channel[Array[String]](), Channel[Mutex[Array[String]]]())
        val (a, b, c, d) = (Array("a" + 1), Array("b" + 2), Array("c" + 3), Array("d" + 4))
        spawn(() => rows.send(a)).join()
        spawn(() => frozen.send(freeze(b))).join()
        spawn(() => locks.send(Mutex(c))).join()
        spawn(() => { d(0) += "!"; spawn(() => rows.send(d)); () }).join()
        val first = rows.receive().get
        val second = rows.receive().get
        first(0) + frozen.receive().get(0) + locks.receive().get.lock(row => row(0)) + second(0)
    };
    assert_eq!(seen, "a1b2c3d4!");
}

#[test]
fn a_pure_field_outlasts_the_object_that_is_sent() {
    let name = capy! {
        class Named(val name: String) { var visits = 0 }
        val channel = Channel[own Named]()
        val named = Named("name" + 1)
        val name = named.name
        channel.send(named)
        channel.close()
        spawn(() => for received <- channel do dealloc(received)).join()
        name
    };
    assert_eq!(name, "name1");
}

#[test]
fn the_monitor_knows_what_hands_objects_over() {
    let total = capy! {
        #![capy(monitor)]
        class Graph extends Mutable:
            class Node(var weight: Int)
            val root = Node(1)
        val (rows, sum) = (Channel[own Array[Int]](1), Mutex(alloc(0)))
        def produce(): Unit =
            for i <- 0 until 10 do { val row = Array(0); row(0) = i; rows.send(row); sum.lock(n => n := read(n) + 1) }
            rows.close()
        par(for row <- rows do { row(0) += 1; sum.lock(n => n := read(n) + row(0)) }, produce())
        val graphs = Buffer(Graph(), Graph(), Graph(), Graph())
        graphs.parEach((i, graph) => { graph.root.weight += i; graph.Node(0); () })
        var grid = Array(1)
        for _ <- 0 until 3 do grid = grid.map(_ * 2)
        sum.lock(n => read(n)) + graphs.map(graph => graph.root.weight).sum + grid(0)
    };
    assert_eq!(total, 83);
}

#[test]
fn a_fault_names_the_line_of_the_call() {
    let line = line!();
    let closed = panic_of(|| {
        capy! {
            val channel = Channel[Int]()
            channel.close()
            channel.send(1)
        }
    });
    let relocked = panic_of(|| {
        capy! {
            val mutex = Mutex(alloc(0))
            mutex.lock(_ =>
                mutex.lock(_ => ()))
        }
    });
    assert_eq!([closed.0, relocked.0], [line + 5, line + 12], "{closed:?} {relocked:?}");
}

#[test]
fn a_sequential_par_that_would_wait_for_ever_panics() {
    let (_, message) = panic_of(|| {
        capy! {
            #![capy(sequential)]
            val channel = Channel[Int]()
            par({ channel.receive(); () }, channel.send(1))
        }
    });
    assert!(message.contains("sequential"), "{message}");
}
