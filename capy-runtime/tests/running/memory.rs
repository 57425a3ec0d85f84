//! What is released when, and what a read keeps alive.

use crate::support::{Drops, Token, panic_message};
use capy_runtime::capy;

capy! {
    extern type Log = { Drops }
    extern type Resource = { Token }
    extern def open(log: Log, name: String): Resource^ = { log.token(name) }
    extern def dropped(log: Log): String = { log.names() }
    extern def fail(consume r: Resource^): Unit = { panic!("from Rust") }

    trait Closable extends Mutable
    class Pair(consume val first: Resource^, consume val second: Resource^, val shared: Resource) extends Closable
    class Holder(consume val inner: Resource^, val name: String)

    pub def released_at_once(log: Log): (String, String) =
        val single = open(log, "a")
        val alias = single
        dealloc(single)
        val early = dropped(log)
        val frozen = freeze(open(log, "kept"))
        val pair = Pair(open(log, "b"), open(log, "c"), frozen)
        val part = (pair.first, 1)
        val closable: Closable^ = pair
        dealloc(closable)
        (early, dropped(log))

    extern def look(r: Resource): Unit = { let _ = r; }
    extern def change(r: Resource^): Unit = { let _ = r; }
    class Borrower(val lent: Resource^) { def run(): Unit = look(lent) }

    def launch(consume r: Resource^): ThreadHandle = spawn(() => change(r))
    def start(consume task: () => Unit): ThreadHandle = spawn(task)
    def wrap(consume r: Resource^): () => Unit = () => change(r)

    pub def ended_with_threads(log: Log): String =
        val a = open(log, "a")
        spawn(() => change(a)).join()
        val b = open(log, "b")
        val frozen = freeze(open(log, "kept"))
        val reader = () => { look(b); look(frozen) }
        spawn(() => reader()).join()
        launch(open(log, "c")).join()
        val d = open(log, "d")
        start(() => look(d)).join()
        val e = open(log, "e")
        val wrapped = wrap(e)
        start(() => wrapped()).join()
        val pair = Pair(open(log, "f"), open(log, "g"), frozen)
        spawn(() => change(pair.first)).join()
        val both = (open(log, "h"), 1)
        spawn(() => change(both._1)).join()
        val lent = open(log, "i")
        val borrower = Borrower(lent)
        spawn(() => borrower.run()).join()
        val closable: Closable^ = Pair(open(log, "j"), open(log, "k"), frozen)
        spawn(() => touch(closable)).join()
        val ended = dropped(log)
        look(frozen)
        ended

    def touch(closable: Closable^): Unit = ()

    pub def failing_thread(log: Log, watch: ThreadHandle => Unit): String =
        val r = open(log, "a")
        watch(spawn(() => { change(r); assert(false) }))
        dropped(log)

    pub def short_lived(log: Log): String =
        for i <- 0 until 2 do
            val r = open(log, "r" + i)
            val slot = alloc(() => r)
        dropped(log)

    pub def panics_in_capybara(log: Log, consume given: Resource^): Unit =
        val held = Holder(open(log, "held"), "")
        assert(false)

    pub def panics_in_rust(log: Log): Unit =
        val other = open(log, "other")
        fail(open(log, "given"))

    pub def panics_in_par(log: Log, leftFails: Bool): Unit =
        def side(name: String, fails: Bool): Resource^ = { val r = open(log, name); assert(!fails); r }
        join(side("left", leftFails), side("right", !leftFails))

    pub def name_outlives_object(log: Log): String =
        def close(consume h: Holder^, name: String): String = { dealloc(h); name + "!" }
        val holder = Holder(open(log, "r"), "name" + 1)
        close(holder, holder.name)
}

#[test]
fn dealloc_releases_at_once_with_owned_fields() {
    let log = Drops::default();
    assert_eq!(released_at_once(&log), ("a".to_owned(), "a b c".to_owned()));
    assert_eq!(log.names(), "a b c kept");
}

#[test]
fn the_rest_is_released_when_its_block_ends() {
    assert_eq!(short_lived(&Drops::default()), "r0 r1");
}

#[test]
fn a_panic_drops_each_value_once() {
    let drops_of = |work: &dyn Fn(&Drops)| {
        let log = Drops::default();
        panic_message(|| work(&log));
        log.names()
    };
    assert_eq!(drops_of(&|log| panics_in_capybara(log, log.token("given"))), "given held");
    assert_eq!(drops_of(&panics_in_rust), "given other");
    assert_eq!(drops_of(&|log| panics_in_par(log, true)), "left right");
    assert_eq!(drops_of(&|log| panics_in_par(log, false)), "left right");
}

#[test]
fn a_value_that_was_read_survives_its_source() {
    assert_eq!(name_outlives_object(&Drops::default()), "name1!");
    let kept = capy! {
        val cell = alloc("a" + 1)
        val buffer = Buffer("b" + 2, "c" + 3)
        def afterReset(s: String): String = { cell := "x" + 0; s }
        val first = buffer(0)
        buffer(0) = "y" + 0
        val second = buffer(1)
        for i <- 0 until 2 do { assert(second == "c3"); buffer.clear() }
        var list = List("d" + 4)
        val head = list.head
        list = Nil
        afterReset(read(cell)) + first + head
    };
    assert_eq!(kept, "a1b2d4");
}

#[test]
fn a_scalar_argument_is_read_before_the_call() {
    let result = capy! {
        var n = 1
        val pair = alloc((1, 2))
        val f = alloc((old: Int, part: Int) => { n = 50; pair := (0, 0); old + part })
        read(f)(n, read(pair)._2)
    };
    assert_eq!(result, 3);
}

#[test]
fn a_closure_may_hold_a_dead_cell_that_it_never_uses() {
    let result = capy! {
        def make(): () -> Int =
            val local = alloc("a" + 1)
            val freed = Buffer(1)
            val f = () => (local, freed, 7)._3
            dealloc(freed)
            f
        val fs = List(make(), make())
        fs.foldLeft(0)((sum, f) => sum + f())
    };
    assert_eq!(result, 14);
}

#[test]
fn long_chains_drop_without_recursion() {
    let size = capy! {
        trait Link
        class End extends Link
        class Node(next: Link, also: List[Link]) extends Link
        var list: List[Int] = Nil
        var chain: Link = End()
        var f: () -> Int = () => 0
        for i <- 0 until 200_000 do
            list = i :: list
            chain = if i % 2 == 0 then Node(chain, Nil) else Node(End(), List(chain))
            val before = f
            f = () => before() + 1
        list.size
    };
    assert_eq!(size, 200_000);
}

#[test]
fn what_a_thread_owns_ends_with_it() {
    assert_eq!(ended_with_threads(&Drops::default()), "a b c d e f h i j k");
    let watch =
        |thread: capy_runtime::ThreadHandle| assert_eq!(panic_message(|| thread.join()), "assertion failed");
    assert_eq!(failing_thread(&Drops::default(), watch), "a");
}

#[test]
fn a_thread_leaves_a_closure_that_others_share() {
    let total = capy! {
        val words = freeze(Array("a", "b"))
        val pure = List(() => assert(words(1) == "b")).head
        spawn(pure).join()
        spawn(() => pure()).join()
        pure()
        words.size
    };
    assert_eq!(total, 2);
}
