//! What keeps an alias of an `own` element alive, and what ends with a holder.

use crate::support::{Drops, Token};
use capy_runtime::capy;

#[test]
fn an_alias_survives_each_way_of_emptying_its_slot() {
    let seen = capy! {
        class Named(var name: String)
        class Shelf:
            var top: own Buffer[String] = Buffer("top" + 1)
            var spare: Option[own Named] = Some(Named("spare" + 2))
        val seen = Buffer[String]()
        val rows = Array.tabulate(2)(i => Array("row" + i))
        val row = rows(0)
        val word = rows(1)(0)
        rows(0) = Array("new")
        rows.swap(0, 1)
        rows(0) = Array("newer")
        seen.push(row(0) + word)
        val line = Buffer[own Named](Named("a" + 1), Named("b" + 2))
        val first = line(0)
        val last = line.pop()
        line.clear()
        seen.push(first.name + last.name)
        val shelf = Shelf()
        for i <- 0 until 2 do
            val top = shelf.top
            shelf.top = Buffer("next" + i)
            seen.push(top(0) + shelf.top(0))
        shelf.spare match
            case Some(spare) => { shelf.spare = None; seen.push(spare.name) }
            case None => ()
        val table = Map[Int, own Named]()
        table(1) = Named("one" + 1)
        val one = table(1)
        table(1) = Named("other")
        table.remove(1)
        seen.push(one.name)
        seen.mkString(" ")
    };
    assert_eq!(seen, "row0row1 a1b2 top1next0 next0next1 spare2 one1");
}

#[test]
fn a_closure_may_overwrite_the_element_that_it_is_given() {
    let seen = capy! {
        val rows = Array.tabulate(2)(i => Array("row" + i))
        val seen = Buffer[String]()
        rows.foreach(row => { rows(0) = Array("x"); rows(1) = Array("y" + 1); seen.push(row(0)) })
        val line = Buffer(Array("only" + 0))
        seen.push(line.map(row => { line(0) = Array("z"); row(0) }).mkString)
        for row <- line do { line(0) = Array("w"); seen.push(row(0)) }
        seen.mkString(" ")
    };
    assert_eq!(seen, "row0 y1 only0 z");
}

#[test]
fn a_call_that_can_reach_the_slot_gets_a_share_of_the_element() {
    let seen = capy! {
        class Named(var name: String) { update def rename(): Unit = name += "!" }
        class Shelf { var top: Option[own Named] = Some(Named("top" + 1)) }
        def after[c^](named: Named^{c}, first: () ->{c} Unit): String = { first(); named.rename(); named.name }
        val all = Buffer(Named("a" + 1), Named("b" + 2), Named("c" + 3))
        def popping(named: Named^{all}): String = { all.pop(); named.name }
        def visit(f: Named^{all} ->{all} String): String = f(all(0))
        val word = all(0).name
        all(0).rename()
        val shelf = Shelf()
        val top = shelf.top match
            case Some(named) => after(named, () => shelf.top = None)
            case None => ""
        word + top + popping(all(2)) + after(all(1), () => { all.pop(); () }) + visit(named => { all.clear(); named.name })
    };
    assert_eq!(seen, "a1top1!c3b2!a1!");
}

capy! {
    extern type Log = { Drops }
    extern type Resource = { Token }
    extern def open(log: Log, name: String): Resource^ = { log.token(name) }
    extern def dropped(log: Log): String = { log.names() }

    enum Chain:
        case End
        case Link(resource: own Resource, rest: own Chain)

    class Keeper(consume first: Resource^):
        var kept: own Resource = first

    pub def ended(log: Log): List[String] =
        val all = Buffer[own Resource](open(log, "a"), open(log, "b"))
        all(0) = open(log, "c")
        val overwritten = dropped(log)
        dealloc(all)
        val freed = dropped(log)
        val chain = Link(open(log, "d"), Link(open(log, "e"), End))
        dealloc(chain)
        val keeper = Keeper(open(log, "f"))
        keeper.kept = open(log, "g")
        dealloc(keeper)
        List(overwritten, freed, dropped(log))

    class Cell:
        var next: Option[own Cell] = None
    enum Count:
        case Zero
        case More(rest: own Count)

    enum Relay:
        case Last
        case Next(rest: Channel[Relay])

    pub def chains(length: Int): Int =
        var cell = Cell()
        var count: own Count = Zero
        var list: List[own Ref[Int]] = Nil
        for i <- 0 until length do
            val front = Cell()
            front.next = Some(cell)
            cell = front
            count = More(count)
            list = alloc(i) :: list
        var relay: Relay = Last
        for _ <- 0 until length.min(10000) do
            val rest = Channel[Relay](1)
            rest.send(relay)
            relay = Next(rest)
        val last = read(list.head)
        dealloc(cell)
        last
}

#[test]
fn elements_end_with_their_slot_or_their_holder() {
    assert_eq!(ended(&Drops::default()), ["a", "a b c", "a b c d e f g"]);
}

#[test]
fn long_chains_drop_on_a_small_stack() {
    let length = if std::env::var_os("CAPY_FULL_SIZE").is_some() { 10_000_000 } else { 100_000 };
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(move || chains(length));
    assert_eq!(thread.unwrap().join().unwrap(), length - 1);
}
