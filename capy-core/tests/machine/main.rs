//! The reference machine finds each kind of fault, and finds none where there is none.

mod holders;
mod threads;

use capy_core::calculus::{Block, Body, Captures, Function, Mode, Program, Statement, Term};
use capy_core::check;
use capy_core::machine::{Ending, Fault, Machine, Rule, Run, Schedule, Search};
use std::collections::BTreeSet;

fn accepted(source: &str) -> Program {
    let analysis = check(source);
    assert_eq!(analysis.errors(), [], "{source}");
    analysis.program().clone()
}

/// Runs an accepted program by both semantics.
fn ending_and_output(source: &str) -> (Ending, Vec<String>) {
    let program: Program = accepted(source);
    let machine: Machine<'_> = Machine::new(&program).guarded();
    let [small, big] = [machine.run(&Schedule::default()), machine.evaluate()]
        .map(|run| (run.ending.clone(), run.output().map(str::to_owned).collect::<Vec<String>>()));
    assert_eq!(small, big, "{source}");
    small
}

/// The fault of a rejected program, with the location and line of each access.
fn fault(source: &str) -> String {
    let analysis = check(source);
    assert_ne!(analysis.errors(), [], "{source}");
    let machine: Machine<'_> = Machine::new(analysis.program());
    let Search::Found(run) = machine.find_fault(100) else { return "none".to_owned() };
    assert_eq!(machine.run(&run.schedule()).events, run.events, "the schedule repeats the run");
    let place = |event: usize| -> String {
        let event = &run.events[event];
        format!("{}@{}", run.name_of(event.action.location().unwrap()), event.span.line)
    };
    match run.ending {
        Ending::Fault(Fault::Race { first, second }) => format!("race {} {}", place(first), place(second)),
        Ending::Fault(Fault::UseAfterFree { freed, access }) => {
            format!("freed {} {}", place(freed), place(access))
        }
        Ending::Fault(Fault::WriteAfterFreeze { frozen, access }) => {
            format!("frozen {} {}", place(frozen), place(access))
        }
        Ending::Fault(Fault::WriteThroughReader { access }) => format!("reader {}", place(access)),
        Ending::Fault(Fault::ForeignNode { access, .. }) => format!("foreign {}", place(access)),
        ref other => format!("{other:?}"),
    }
}

#[test]
fn values_print_as_in_scala() {
    let source: &str = r#"
class Point(val x: Int)
println(((), true, 1.0, "a", List(1, 2)))
println(List(freeze(Array(1, 2))))
println((freeze(Buffer(1)), freeze(alloc(2)), Point(1), () => 1))
println("é".size + 2.9.toInt)
List(1, 2, 3).map(x => x * x).foldLeft(0)((sum, x) => sum + x)"#;
    let (ending, output) = ending_and_output(source);
    assert_eq!(
        output,
        ["((),true,1.0,a,List(1, 2))", "List(Array(1, 2))", "(Buffer(1),Ref(2),Point,<function>)", "3"]
    );
    assert_eq!(ending, Ending::Value("14".to_owned()));
}

#[test]
fn a_panic_is_an_ending_and_the_other_side_still_runs() {
    for (source, reason) in [
        ("1 / 0", "division by zero"),
        ("9223372036854775807 + 1", "overflow"),
        ("Array(1)(1)", "index out of bounds"),
        ("Buffer[Int]().pop()", "the buffer is empty"),
        ("List(1).tail.head", "`head` of an empty list"),
        ("assert(false)", "assertion failed"),
        ("assert(false, \"no\")", "assertion failed: no"),
        ("panic(\"stop\")", "stop"),
        ("Map((1, 2))(3)", "the map has no key `3`"),
        ("List(1).find(_ > 1).get", "`get` on `None`"),
        ("Queue[Int]().dequeue()", "`dequeue` on an empty queue"),
        ("PriorityQueue[Int]().dequeue()", "`dequeue` on an empty queue"),
        ("Array[Int]().max", "`max` of an empty collection"),
        ("\"né\".substring(1, 3)", "`substring(1, 3)` is out of bounds for length 2"),
        ("\"né\"(2)", "index 2 is out of bounds for size 2"),
        ("55296.toChar", "no character has the code 55296"),
        ("(1 to 2 by 0).size", "a range cannot have step 0"),
        ("(255: U8) + 1", "overflow"),
        ("spawn(() => ???).join()", "not implemented: `???`"),
    ] {
        let (ending, output) = ending_and_output(&format!("par({source}, println(1)); println(2)"));
        assert!(
            matches!(&ending, Ending::Panic(panic) if &*panic.reason == reason && panic.span.line == 1),
            "{source}: {ending:?}"
        );
        assert_eq!(output, ["1"]);
    }
}

#[test]
fn print_ends_no_line() {
    let analysis = capy_core::check("print(1); print('a'); println(); println(2)");
    assert_eq!(Machine::new(analysis.program()).evaluate().printed(), "1a\n2\n");
}

#[test]
fn fuel_ends_loops_recursion_and_growth() {
    for source in [
        "while true do ()",
        "def down(n: Int): Int = 1 + down(n + 1); down(0)",
        "def fork(): Unit = par(fork(), ()); fork()",
        "var s = \"a\"; while true do s = s + s",
        "Array.fill(1000000000000)(0).size",
    ] {
        assert_eq!(ending_and_output(source).0, Ending::OutOfFuel, "{source}");
    }
}

#[test]
fn a_program_with_an_extern_is_not_runnable() {
    assert_eq!(ending_and_output("extern val n: Int\nn").0, Ending::NotRunnable);
    assert_eq!(ending_and_output("extern def f(): Int\n1").0, Ending::NotRunnable);
}

#[test]
fn every_interleaving_comes_once_and_seeds_reach_them() {
    let program: Program = accepted("par({ println(1); println(2) }, { println(3); println(4) })");
    let machine: Machine<'_> = Machine::new(&program);
    let order = |run: Run| -> String { run.output().collect() };
    let orders: Vec<String> = machine.interleavings().map(order).collect();
    assert_eq!(orders, ["1234", "1324", "1342", "3124", "3142", "3412"]);
    let seeded: BTreeSet<String> = (0..100).map(|seed| order(machine.run(&Schedule::Seeded(seed)))).collect();
    assert_eq!(Vec::from_iter(seeded), orders);
    assert!(matches!(machine.find_fault(6), Search::Nothing { schedules: 6, complete: true }));
    assert!(matches!(machine.find_fault(5), Search::Nothing { schedules: 5, complete: false }));
}

#[test]
fn rejected_programs_show_their_faults() {
    for (source, expected) in [
        ("val a = alloc(0); val b = a\npar(b := 1,\nread(a))", "race a@2 a@3"),
        ("var n = 0; val t = spawn(() => println(n))\nn = 1; t.join()", "race n@2 n@1"),
        ("val log = Buffer(1)\npar(log.push(2), log.size)", "race log.size@2 log.size@2"),
        (
            "val xs = Array(1, 2)\nxs.splitAt(1)((lo, hi) => par(hi(0) = 1, xs(1) = 2))",
            "race xs(1)@2 xs(1)@2",
        ),
        ("class C { var n: Int = 0 }; val c = C()\npar(c.n = 1, c.n = 2)", "race c.n@2 c.n@2"),
        ("val a = alloc(0)\npar(read(a),\ndealloc(a))", "race a@2 a@3"),
        ("val a = alloc(0); val f = () => read(a)\ndealloc(a)\nf()", "freed a@2 a@1"),
        ("val a = alloc(0)\nfor i <- 0 until 2 do dealloc(a)", "freed a@2 a@2"),
        ("val b = Buffer(1)\nb.toArray()\nb.size", "freed b@2 b.size@3"),
        (
            "class C { val r: Ref[Int]^ = alloc(0) }; val c = C(); val r = c.r\ndealloc(c)\nread(r)",
            "freed r@2 r@3",
        ),
        ("val a = Array(0)\nval f = freeze(a)\na(0) = 1", "frozen a@2 a(0)@3"),
        ("def poke(r: Ref[Int]): Unit = r := 1\nval a = alloc(0); poke(a)", "reader a@1"),
        ("val xs = Array(1, 2)\npar(xs(0) = 1, xs(1) = 2)", "none"),
        ("var n = 0; spawn(() => n = 1).join()\nprintln(n)", "none"),
    ] {
        assert_eq!(fault(source), expected, "{source}");
    }
}

/// The rule that a program breaks once `forge` has changed its outermost statements.
fn broken_rule(source: &str, forge: impl FnMut(&mut Statement)) -> Rule {
    let mut program: Program = accepted(source);
    body(&mut program.main).statements.iter_mut().for_each(forge);
    match Machine::new(&program).guarded().run(&Schedule::default()).ending {
        Ending::Fault(Fault::Guard { rule, .. }) => rule,
        ending => panic!("{source}: {ending:?}"),
    }
}

fn body(function: &mut Function) -> &mut Block {
    let Body::Block(block) = &mut function.body else { panic!("an extern function") };
    block
}

fn terms(mut forge: impl FnMut(&mut Term)) -> impl FnMut(&mut Statement) {
    move |statement| {
        if let Statement::Let(binding) = statement {
            forge(&mut binding.term);
        }
    }
}

fn functions(mut forge: impl FnMut(&mut Function)) -> impl FnMut(&mut Statement) {
    move |statement| {
        if let Statement::Functions { functions, .. } = statement {
            functions.iter_mut().for_each(&mut forge);
        }
    }
}

#[test]
fn guards_catch_forged_use_sets_of_par() {
    let sides = |forge: fn(&mut Captures, &mut Captures)| {
        terms(move |term| {
            if let Term::Par(left, right) = term {
                forge(&mut left.uses, &mut right.uses);
            }
        })
    };
    for source in [
        "val a = alloc(0); val b = alloc(0); par(a := 1, b := 1)",
        "class C { var x: Int = 0; var y: Int = 0 }; val c = C(); par(c.x = 1, c.y = 1)",
    ] {
        assert_eq!(broken_rule(source, sides(std::mem::swap)), Rule::UseSet);
        assert_eq!(broken_rule(source, sides(|left, _| *left = left.qualified(Mode::Read))), Rule::UseSet);
        assert_eq!(broken_rule(source, sides(|left, right| left.add(right))), Rule::Par);
    }
}

#[test]
fn guards_catch_forged_captures_locks_and_witnesses() {
    let forget = |function: &mut Function| function.captures = Captures::EMPTY;
    assert_eq!(broken_rule("val a = alloc(0); val f = () => read(a); f()", functions(forget)), Rule::UseSet);
    let moving: &str =
        "def take(consume r: Ref[Int]^): Unit = (); val a = alloc(0); val f = () => take(a); f()";
    assert_eq!(broken_rule(moving, functions(forget)), Rule::UseSet);

    let overlap = |term: &mut Term| {
        if let Term::Call(call) = term {
            call.captures[1] = call.captures[0].clone();
        }
    };
    let calling: &str = "def two(x: Ref[Int]^, y: Ref[Int]^): Unit = (); two(alloc(0), alloc(0))";
    assert_eq!(broken_rule(calling, terms(overlap)), Rule::Lock);

    let share = |function: &mut Function| {
        let witnesses: &mut Vec<Captures> = &mut body(function).witnesses;
        witnesses[1] = witnesses[0].clone();
    };
    let packing: &str = "def two(): (Ref[Int]^, Ref[Int]^) = (alloc(0), alloc(0)); val p = two()";
    assert_eq!(broken_rule(packing, functions(share)), Rule::Witnesses);
}
