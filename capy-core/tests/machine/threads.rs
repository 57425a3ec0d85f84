//! Channels, mutexes and atomics.

use crate::{accepted, ending_and_output, fault};
use capy_core::calculus::Program;
use capy_core::machine::{Awaited, Ending, Location, Machine, Run, Schedule, Wait};
use std::collections::BTreeSet;

const SCHEDULES: usize = 2_000;

fn told(run: &Run, wait: &Wait) -> String {
    let name = |resource: usize| run.name_of(Location::whole(resource));
    match wait.awaited {
        Awaited::Lock { mutex, holder } => format!("{}:{}@{holder}", wait.thread, name(mutex)),
        Awaited::Message(channel) => format!("{}:from {}", wait.thread, name(channel)),
        Awaited::Room(channel) => format!("{}:to {}", wait.thread, name(channel)),
        Awaited::End(other) => format!("{}:{other}", wait.thread),
    }
}

fn outcome(run: Run) -> String {
    match &run.ending {
        Ending::Value(value) => value.clone(),
        Ending::Panic(panic) => format!("line {}: {}", panic.span.line, panic.reason),
        Ending::Deadlock(waits) => {
            waits.iter().map(|wait| told(&run, wait)).collect::<Vec<String>>().join(" ")
        }
        other => panic!("{other:?} under {:?}", run.schedule()),
    }
}

/// How an accepted program ends under each order of its synchronisation. Finer schedules add nothing.
fn outcomes(source: &str) -> Vec<String> {
    let program: Program = accepted(source);
    let machine: Machine<'_> = Machine::new(&program).guarded();
    let all: Vec<String> = machine.coarse().interleavings().take(SCHEDULES).map(outcome).collect();
    assert!(all.len() < SCHEDULES, "{source}");
    let all: BTreeSet<String> = all.into_iter().collect();
    for seed in 0..10 {
        assert!(all.contains(&outcome(machine.run(&Schedule::Seeded(seed)))), "{source}");
    }
    all.into_iter().collect()
}

#[test]
fn synchronisation_orders_what_it_hands_over() {
    for (source, expected) in [
        ("val m = Mutex(alloc(1))\npar(m.lock(r => r := read(r) + 1), m.lock(r => r := read(r) * 3)); m.lock(r => read(r))", &["4", "6"][..]),
        ("val m = Mutex(Buffer[own Array[Int]]()); def add(): Unit = m.lock(b => { b.push(Array(0)); b(0)(0) += 1 })
par(add(), add()); m.lock(b => b(0)(0))", &["2"]),
        ("val c = Channel[own Buffer[Int]](); def take(): Int = { val b = c.receive().get; b.push(2); b.size }
join(take(), { val b = Buffer(1); b.push(1); c.send(b) })._1", &["3"]),
        ("val c = Channel[Int](1); def sum(): Int = { var n = 0; for x <- c do n = n * 10 + x; n }
join(sum(), { for i <- 1 to 3 do c.send(i); c.close() })._1", &["123"]),
        ("val c = Channel[Int](0); val a = Atomic(0); join({ c.send(1); a.get }, { a.set(5); c.receive() })", &["(5,Some(1))"]),
        ("val a = Atomic(0); par(a.set(a.get + 1), a.set(a.get + 1)); a.get", &["1", "2"]),
        ("val a = Atomic(0); par(a.add(1), a.add(1)); a.get", &["2"]),
        ("val a = Atomic(false); join(a.compareAndSet(false, true), a.compareAndSet(false, true))", &["(false,true)", "(true,false)"]),
        ("val c = Channel[own Ref[Int]](); val r = alloc(4); spawn(() => { r := 5; c.send(r) }); read(c.receive().get)", &["5"]),
    ] {
        assert_eq!(outcomes(source), expected, "{source}");
    }
}

#[test]
fn an_owner_keeps_its_elements_and_nodes_when_it_changes_hands() {
    let source: &str = "\
class G extends Mutable:
    class N:
        var data: own Buffer[Int] = Buffer[Int]()
    val all = Buffer[N]()
    val rows = Buffer[own Buffer[Int]]()
    update def add(): Unit = { val n = N(); n.data = Buffer(1); all.push(n); rows.push(Buffer(2)) }
val post = Channel[own G]()
val g = G()
spawn(() => { g.add(); post.send(g) })
val m = Mutex(post.receive().get)
parFor(0, 2)(_ => m.lock(h => { h.add(); h.rows.parEach((_, row) => row.push(0)); h.all(0).data.push(0) }))
m.lock(h => (h.all(0).data.size, h.rows(0).size))";
    assert_eq!(outcomes(source), ["(3,3)"]);
}

#[test]
fn a_race_shows_unless_a_signal_lies_between_its_accesses() {
    for (source, expected) in [
        ("val c = Channel[Int]()\npar({ n = 1; c.send(0) },\n{ c.receive(); n = 2 })", "none"),
        ("val c = Channel[Int]()\npar({ c.send(0); n = 1 },\n{ c.receive(); n = 2 })", "race n@2 n@3"),
        ("val c = Channel[Int]()\npar({ n = 1; c.close() },\n{ c.receive(); n = 2 })", "none"),
        ("val c = Channel[Int](0)\npar({ c.send(0); n = 1 },\n{ n = 2; c.receive() })", "none"),
        ("val m = Mutex(alloc(0))\npar(m.lock(_ => n = 1),\nm.lock(_ => n = 2))", "none"),
        (
            "val m = Mutex(alloc(0)); val k = Mutex(alloc(0))\npar(m.lock(_ => n = 1),\nk.lock(_ => n = 2))",
            "race n@2 n@3",
        ),
        ("val a = Atomic(false)\npar({ n = 1; a.set(true) },\nif a.get then n = 2)", "none"),
        ("val a = Atomic(false)\npar({ n = 1; a.get },\n{ a.get; n = 2 })", "race n@2 n@3"),
        ("val r = alloc(0); val m = Mutex(r)\npar(m.lock(x => x := 1),\nr := 2)", "race r@2 r@3"),
        (
            "val r = alloc(0); val c = Channel[own Ref[Int]]()\npar({ c.send(r); r := 1 },\nc.receive().get := 2)",
            "race r@2 r@3",
        ),
    ] {
        assert_eq!(fault(&format!("var n = 0; {source}")), expected, "{source}");
    }
}

#[test]
fn misuse_panics_and_never_hangs() {
    let closed: &str = "line 2: this channel is closed, so nothing can be sent on it";
    let twice: &str = "line 2: this mutex is locked inside its own `lock`";
    for (source, expected) in [
        ("c.close()\nc.send(1)", closed),
        ("c.send(1)\npar(c.send(2), c.close())", closed),
        ("m.lock(_ =>\n  m.lock(_ => ()))", twice),
        ("m.lock(_ =>\n  par((), par(m.lock(_ => ()), ())))", twice),
        ("par(c.receive(),\npanic(\"no\"))", "line 2: no"),
        (
            "par(par((), { c.send(1); c.send(2) }),\npar(panic(\"no\"), c.receive().map(_ => Channel[Int]().receive())))",
            "line 2: no",
        ),
    ] {
        let source: String = format!("val c = Channel[Int](1); val m = Mutex(alloc(0)); {source}");
        assert_eq!(outcomes(&source), [expected], "{source}");
    }
    assert_eq!(
        outcomes("val m = Mutex(alloc(0))\npar(m.lock(_ => ()),\nm.lock(_ => assert(false)))"),
        ["line 2: this mutex is poisoned: an earlier `lock` of it panicked", "line 3: assertion failed"]
    );
}

#[test]
fn a_deadlock_says_who_waits_for_whom() {
    for (source, expected) in [
        (
            "par(a.lock(_ => b.lock(_ => ())), b.lock(_ => a.lock(_ => ())))",
            &["()", "0:1 0:2 1:b@2 2:a@1"][..],
        ),
        ("c.receive()", &["0:from c"]),
        ("par(c.send(1), ())", &["0:1 1:to c"]),
        ("a.lock(_ => spawn(() => a.lock(_ => ())).join())", &["0:1 1:a@0"]),
        ("spawn(() => { c.receive(); () }); 1", &["1"]),
    ] {
        let source: String =
            format!("val a = Mutex(alloc(0)); val b = Mutex(alloc(0)); val c = Channel[Int](0); {source}");
        assert_eq!(outcomes(&source), expected, "{source}");
    }
}

#[test]
fn big_steps_run_all_but_what_would_wait() {
    let source: &str = "val c = Channel[Int](); val m = Mutex(alloc(1))
def bump(): Int = m.lock(r => { r := read(r) + 1; read(r) })
join(c.send(bump()), c.receive())._2";
    assert_eq!(ending_and_output(source).0, Ending::Value("Some(2)".to_owned()));
    let program: Program = accepted("val c = Channel[Int]()\npar(c.receive(), c.send(1))");
    let run: Run = Machine::new(&program).evaluate();
    let Ending::WouldWait(wait) = &run.ending else { panic!("{:?}", run.ending) };
    assert_eq!((told(&run, wait), wait.span.line), ("1:from c".to_owned(), 2));
}

#[test]
fn a_program_talks_if_any_of_its_code_does() {
    for (source, expected) in [
        ("parFor(0, 2)(i => ()); var b = Buffer(1); while b.size < 1 do b = Buffer(2)", false),
        ("def f(): Int = if true then Atomic(1).get else 0", true),
        ("Channel[Int]()", true),
        ("Mutex(alloc(1))", true),
    ] {
        assert_eq!(Machine::new(&accepted(&format!("{source}; ()"))).talks(), expected, "{source}");
    }
}
