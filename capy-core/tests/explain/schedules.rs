//! A block whose threads talk has many results, and may deadlock.

use crate::explain;
use insta::assert_snapshot;

fn run_of(source: &str) -> String {
    let text: String = explain(source).text;
    assert!(text.starts_with("Accepted"), "{text}");
    text.splitn(3, "\n\n").last().unwrap().to_owned()
}

fn bank(first: &str, second: &str, transfers: &str) -> String {
    format!(
        "\
class Account(var balance: Int)
val accounts = Array.fill(3)(Mutex(Account(100)))
def transfer(from: Int, to: Int, amount: Int): Unit =
    accounts({first}).lock: x =>
        accounts({second}).lock: y =>
            val signed = if from == {first} then amount else -amount
            x.balance -= signed
            y.balance += signed
{transfers}
accounts(0).lock(_.balance)"
    )
}

const TWO_WAYS: &str = "par(transfer(0, 1, 10), transfer(1, 0, 5))";

#[test]
fn locks_in_opposite_orders_show_their_deadlock() {
    assert_snapshot!(run_of(&bank("from", "to", TWO_WAYS)));
}

#[test]
fn locks_in_one_order_have_none() {
    let text: String = run_of(&bank("from.min(to)", "from.max(to)", TWO_WAYS));
    assert!(text.ends_with("orders, with no deadlock. The one result:\n  it has the value 95"), "{text}");
}

#[test]
fn a_deadlock_is_found_among_too_many_schedules_to_try() {
    for transfers in [
        "par(for _ <- 0 until 10 do transfer(0, 1, 1), for _ <- 0 until 10 do transfer(1, 0, 1))",
        "parFor(0, 6)(i => transfer(i % 3, (i + 1) % 3, 1))",
    ] {
        let text: String = run_of(&bank("from", "to", transfers));
        assert!(text.contains("Deadlock: ") && text.contains("The search tried"), "{text}");
    }
}

#[test]
fn the_different_results_are_listed() {
    let source = "\
val count = Atomic(0)
val done = Channel[String]()
def bump(name: String): Unit = { count.set(count.get + 1); done.send(name) }
par(bump(\"a\"), bump(\"b\"))
println(done.receive().get)
count.get";
    assert_snapshot!(run_of(source));
}

#[test]
fn each_kind_of_wait_is_told() {
    let sources = [
        "val inbox = Channel[Int]()\ninbox.receive()",
        "val out = Channel[Int](0)\nval worker = spawn(() => out.send(1))\nworker.join()",
        "class Till(val cash: Mutex[Ref[Int]])\nval a = Till(Mutex(alloc(0))); val b = Till(Mutex(alloc(0)))
par(a.cash.lock(_ => par(b.cash.lock(_ => ()), ())),\n  b.cash.lock(_ => a.cash.lock(_ => ())))",
    ];
    assert_snapshot!(sources.map(run_of).join("\n\n"));
}

#[test]
fn a_search_that_is_cut_short_says_so() {
    let text: String = run_of("val flag = Atomic(false)\npar(while !flag.get do (), flag.set(true))");
    assert!(text.contains("found no deadlock") && text.ends_with("to the end."), "{text}");
}
