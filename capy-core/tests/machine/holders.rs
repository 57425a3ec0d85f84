//! Tracked type arguments, `own` elements and nodes.

use crate::{accepted, body, broken_rule, ending_and_output, fault, functions, terms};
use capy_core::calculus::{Builtin, Callee, Capability, Captures, Function, Program, Statement, Term, Var};
use capy_core::machine::{Ending, Fault, Machine, Rule, Run, Schedule};

const CELL: &str = "class Cell(var n: Int); ";
const GRAPH: &str =
    "class Graph extends Mutable { class Node(var id: Int) { val edges = Buffer[Node]() } }; ";

/// Each program ends, with no fault under the guards, and prints these lines.
fn all_print(prefix: &str, programs: &[(&str, &str)]) {
    for (source, expected) in programs {
        let (ending, output) = ending_and_output(&format!("{prefix}{source}"));
        assert!(matches!(ending, Ending::Value(_)), "{source}: {ending:?}");
        assert_eq!(output.join(" "), *expected, "{source}");
    }
}

#[test]
fn a_holder_is_the_authority_for_all_that_it_takes_in_later() {
    all_print(CELL, &[
        ("def add(b: Buffer[own Cell]^, consume c: Cell^): Unit = { b.push(c); b(0).n += 1 }
val b = Buffer[own Cell](); add(b, Cell(1)); add(b, Cell(5)); par(b(1).n += 1, ()); println(b.map(_.n))", "Buffer(3, 6)"),
        ("val a = Array(Cell(1), Cell(2)); a.swap(0, 1)
a.splitAt(1)((l, r) => par(l(0).n += 10, r(0).n += 20)); println(a.map(_.n))", "Array(12, 21)"),
        ("val b = Buffer(Cell(1)); val old = b(0); b(0) = Cell(2); val last = b.pop(); b.clear()
par(old.n += last.n, ()); println(old.n)", "3"),
        ("def moved(consume from: Array[own Cell]^): Buffer[own Cell]^ = { val to = Buffer[own Cell](); from.drain(c => to.push(c)); to }
val b = moved(Array(Cell(1), Cell(2))); b.parEach((i, c) => c.n += i); println(b.map(_.n))", "Buffer(1, 3)"),
        ("def first(consume a: Array[own Cell]^): Cell^ = a(0)
val b = Buffer[own Cell](); b.push(first(Array(Cell(7)))); par(b(0).n += 1, ()); println(b(0).n)", "8"),
        ("val m = Array.ofDim[Int](2, 2); val all = Buffer[own Array[own Array[Int]]](); all.push(m)
par(all(0)(1)(1) = 4, ()); val f = freeze(all); println(join(f(0)(1)(1), f(0)(1)(1)))", "(4,4)"),
        ("class Counter(val c: Cell^) extends Mutable { val bump = () => c.n += 1; update def go(): Unit = bump() }
val b = Buffer[own Counter](); val c = Cell(0); b.push(Counter(c)); par(b(0).go(), ()); println(b(0).c.n)", "1"),
        ("val b = Buffer(1, 2); b.parChunks(1)((_, run) => println(run))", "Array(1) Array(2)"),
    ]);
}

#[test]
fn a_path_through_an_owned_var_means_all_that_was_ever_there() {
    all_print(
        "class P(var x: Int, var y: Int); class Two { var l: own P = P(0, 0); var r: own P = P(0, 0) }; val t = Two()\n",
        &[
            ("val old = t.l; t.l = P(5, 5); par(old.x = 1, old.y = 2); println(old.x + old.y + t.l.x)", "8"),
            (
                "par({ t.l = P(1, 1); t.l.x += 1 }, { t.r = P(3, 3); t.r.x += 1 }); println(t.l.x + t.r.x)",
                "6",
            ),
            (
                "def set(t: Two^, consume p: P^): Unit = { t.l = p; t.l.y += 1 }; set(t, P(1, 1)); println(t.l.y); dealloc(t)",
                "2",
            ),
        ],
    );
}

#[test]
fn what_a_type_argument_names_is_no_part_of_its_holder() {
    all_print("val a = alloc(1)\n", &[
        ("val b = Buffer(a); dealloc(b); println(read(a))", "1"),
        ("class Box[T](consume val x: T^) extends Mutable; def wrap[T](x: T): Box[T]^ = Box[T](x)
val b = wrap(a); dealloc(b); println(read(a))", "1"),
        ("class Box[T](consume val x: T^) extends Mutable; def seal[T](consume b: Box[T]^): Unit = { freeze(b); () }
def wrap[T](x: T): Box[T]^ = Box[T](x); seal(wrap(a)); a := 2; println(read(a))", "2"),
        ("class Box[T](val x: T) extends Mutable; val b = Box(a); def poke(b: Box[Ref[Int]^{a}]): Unit = b.x := 3
poke(b); println(read(a))", "3"),
        ("def pass[T](consume x: T^): T^ = x; def via[T](x: T): Unit = { pass[T](x); () }; via(a); a := 4; println(read(a))", "4"),
    ]);
}

#[test]
fn printing_reads_no_tracked_value_that_a_type_hides() {
    all_print(
        "val a = alloc(1); def show[T](x: T): Unit = println(x)\n",
        &[
            ("show(a); show(1); show(freeze(alloc(2))); println(a)", "<tracked> 1 Ref(2) Ref(1)"),
            (
                "def both[T, U](x: T, y: List[U]): Unit = println((x, y, Some(y))); both(1, List(a))",
                "(1,List(<tracked>),Some(List(<tracked>)))",
            ),
            ("def outer[T](x: T): Unit = show(List(x)); outer(a); outer(1)", "<tracked> List(1)"),
            (
                "class Box[T](val x: T) { def toString: String = \"Box \" + x }; println(Box(a)); println(Box(1))",
                "Box <tracked> Box 1",
            ),
            (
                "val x: Any^{a} = a; val y: Any = List(a); val z: Any = List(1); println((x, y, z))",
                "(<tracked>,<tracked>,List(1))",
            ),
            ("println((Channel[Int](), Mutex(alloc(1)), Atomic(1)))", "(<channel>,<mutex>,<atomic>)"),
        ],
    );
}

#[test]
fn nodes_alias_freely_and_end_with_their_owner() {
    all_print(
        GRAPH,
        &[
            (
                "val g = Graph(); val a = g.Node(1); val b = g.Node(1); a.edges.push(b); b.edges.push(a)
println(a == b); println(a.edges(0).edges(0) == a); dealloc(g)",
                "false true",
            ),
            (
                "def grow(g: Graph^): Int = { val n = g.Node(2); n.edges.push(n); n.edges(0).id }
val g = Graph(); val h = Graph(); println(join(grow(g), grow(h)))",
                "(2,2)",
            ),
        ],
    );
    let program: Program = accepted(&format!("{GRAPH}val g = Graph(); g.Node(1); g.Node(2); dealloc(g)"));
    let run: Run = Machine::new(&program).evaluate();
    assert_eq!(run.resources.iter().map(|made| made.is_live).collect::<Vec<bool>>(), [false; 6]);
}

#[test]
fn rejected_holders_and_nodes_show_their_faults() {
    for (source, expected) in [
        ("val b = Buffer(Cell(1)); val c = b(0)\npar(c.n = 1,\nb(0).n = 2)", "race c.n@2 c.n@3"),
        (
            "val c = Cell(1); val a = Array(Cell(1), Cell(2)); a(0) = c; a(1) = c\na.parEach((_, x) => x.n = 0)",
            "race c.n@2 c.n@2",
        ),
        ("val b = Buffer(Cell(1)); val c = b.pop()\ndealloc(b)\nc.n", "freed b@2 c.n@3"),
        ("val b = Buffer(Cell(1))\nb.drain(_ => ())\nb.size", "freed b@2 b.size@3"),
        ("val b = Buffer(Cell(1)); val c = b(0)\nfreeze(b)\nc.n = 2", "frozen b@2 c.n@3"),
        ("val c = Cell(1); val o: Option[own Cell]^ = Some(c)\ndealloc(o)\nc.n", "freed c@2 c.n@3"),
        ("val a = alloc(1); val o: Option[Ref[Int]^{a}] = Some(a)\npar(println(o),\na := 2)", "race a@2 a@3"),
        ("val g = Graph(); val n = g.Node(1)\ndealloc(g)\nn.id", "freed g@2 <Node of line 1>.id@3"),
        (
            "val g = Graph(); val n = g.Node(1); val m = n\npar(n.id = 2,\nm.id)",
            "race <Node of line 1>.id@2 <Node of line 1>.id@3",
        ),
    ] {
        assert_eq!(fault(&format!("{CELL}{GRAPH}{source}")), expected, "{source}");
    }
}

#[test]
fn a_node_is_not_used_through_another_owner() {
    let mut program: Program =
        accepted(&format!("{GRAPH}val g = Graph(); val h = Graph(); val n = g.Node(1); h.Node(2); n.id"));
    let mut last: Option<Var> = None;
    body(&mut program.main).statements.iter_mut().for_each(terms(|term| match term {
        Term::Call(call) => last = call.args.first().copied(),
        Term::SelectNode(place) => place.arena = last.unwrap(),
        _ => {}
    }));
    let ending: Ending = Machine::new(&program).run(&Schedule::default()).ending;
    assert!(matches!(ending, Ending::Fault(Fault::ForeignNode { .. })), "{ending:?}");
}

/// Makes each `push` store what the first one did.
fn push_the_first() -> impl FnMut(&mut Statement) {
    let mut first: Option<Var> = None;
    terms(move |term| {
        if let Term::Call(call) = term
            && call.callee == Callee::Builtin(Builtin::Push)
        {
            call.args[1] = *first.get_or_insert(call.args[1]);
        }
    })
}

#[test]
fn guards_catch_an_element_that_two_slots_reach() {
    for source in ["a.push(Cell(1)); a.push(Cell(2))", "a.push(Cell(1)); b.push(Cell(2)); a(0).n"] {
        let source: String =
            format!("{CELL}val a = Buffer[own Cell](); val b = Buffer[own Cell](); {source}");
        assert_eq!(broken_rule(&source, push_the_first()), Rule::Ownership, "{source}");
    }
    let same_fields = terms(|term| {
        if let Term::Call(call) = term
            && matches!(call.callee, Callee::Case(..))
        {
            call.args[1] = call.args[0];
        }
    });
    let source: String =
        format!("{CELL}enum E {{ case Two(l: own Cell, r: own Cell) }}; val e = Two(Cell(1), Cell(2))");
    assert_eq!(broken_rule(&source, same_fields), Rule::Ownership);
}

#[test]
fn guards_catch_a_name_from_before_the_store() {
    let mut stored: Option<Var> = None;
    let through_the_old_name = terms(move |term| match term {
        Term::Call(call) if call.callee == Callee::Builtin(Builtin::Push) => stored = Some(call.args[1]),
        Term::Select(path) => path.var = stored.unwrap(),
        _ => {}
    });
    let source: String = format!("{CELL}val a = Buffer[own Cell](); a.push(Cell(1)); a(0).n");
    assert_eq!(broken_rule(&source, through_the_old_name), Rule::Ownership);
}

#[test]
fn guards_charge_elements_and_nodes_to_their_holder() {
    let forget = || functions(|function: &mut Function| function.captures = Captures::EMPTY);
    for source in [
        "val a = Buffer[own Cell](); a.push(Cell(1)); val c = a(0); val f = () => c.n = 2; f()",
        "val g = Graph(); val n = g.Node(1); val f = () => n.id; f()",
    ] {
        assert_eq!(broken_rule(&format!("{CELL}{GRAPH}{source}"), forget()), Rule::UseSet, "{source}");
    }
    let left_takes_all = terms(|term| {
        if let Term::Par(left, right) = term {
            left.uses.add(&right.uses.iter().map(|used| Capability::new(used.var(), used.mode)).collect());
        }
    });
    let source: String = format!(
        "{CELL}class T {{ var c: own Cell = Cell(0) }}; val t = T(); t.c = Cell(1); par((), t.c.n = 2)"
    );
    assert_eq!(broken_rule(&source, left_takes_all), Rule::Par);
}
