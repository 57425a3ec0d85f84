//! Elements, owners and nodes go by the user's terms.

use crate::{explain, labels};
use insta::assert_snapshot;

const ELEMENTS: &str = "\
class Account(var balance: Int)
val bank = Buffer(Account(10), Account(20))
val held = bank(1)
bank.swap(0, 1)
held.balance += 1
val grid = Array.ofDim[Int](2, 1)
grid.parEach((i, row) => row(0) = i)
val index = Map[String, own Buffer[Int]]()
index(\"a\") = Buffer(1)
index(\"a\")(0) = 2";

const REBINDING: &str = "\
class Link(var key: Int) { var next: Option[own Link] = None }
val list = Link(1)
list.next = Some(Link(2))
list.next.get.key = 3
var cur = Array(1)
var next = Array(0)
for _ <- 0 until 2 do
    next(0) = cur(0) + 1
    val old = cur; cur = next; next = old
val peek = () => cur(0)
peek()";

const NODES: &str = "\
class Graph extends Mutable:
    class Node(var id: Int):
        val edges = Buffer[Node]()
val g = Graph()
val a = g.Node(1)
val all = List(a, g.Node(2))
a.edges.push(all(1))
a.edges(0).id = 5
dealloc(g)";

#[test]
fn an_element_goes_by_where_it_is() {
    assert_snapshot!([ELEMENTS, REBINDING].map(|source| explain(source).text).join("\n\n"));
}

#[test]
fn a_node_goes_by_its_owner() {
    assert_snapshot!(explain(NODES).text);
}

#[test]
fn faults_of_elements_and_nodes_name_their_holder() {
    let graph: &str = "class G extends Mutable { class N(var id: Int) }\nval g = G(); val n = g.N(1)\n";
    let faults = [
        "val rows = Array(Array(1))\nval row = rows(0)\npar(row(0) = 2,\n  rows(0)(0))".to_owned(),
        "val rows = Array(Array(1))\nval row = rows(0)\ndealloc(rows)\nrow(0)".to_owned(),
        format!("{graph}dealloc(g)\nn.id"),
        format!("{graph}par(g.N(2),\n  g.N(3))"),
    ];
    let last_line = |source: String| explain(&source).text.lines().last().unwrap().to_owned();
    assert_snapshot!(faults.map(last_line).join("\n"));
}

#[test]
fn the_picture_leads_from_a_node_to_its_owner() {
    let labels = labels(&explain(NODES).svg);
    for expected in ["val a", "g.Node", "val all", "List[g.Node]", "node of"] {
        assert!(labels.contains(&expected.to_owned()), "{expected} in {labels:?}");
    }
}

#[test]
fn no_report_speaks_of_slots_or_arenas() {
    let talk: &str = "val m = Mutex(Buffer(1)); val c = Channel[own Buffer[Int]]()\npar(c.send(m.lock(_.toBuffer)), c.receive())";
    for source in [ELEMENTS, REBINDING, NODES, talk] {
        let explanation = explain(source);
        assert_eq!(explanation.codes, []);
        let report: String =
            [explanation.text, labels(&explanation.svg).join("\n")].join("\n").to_lowercase();
        for word in ["slot", "arena", "<cell", "<nodes", "_own", "_values"] {
            assert!(!report.contains(word), "{word} in {report}");
        }
    }
}

#[test]
fn the_core_shows_what_the_report_hides() {
    let source = "\
class Bus[c^](val handler: () ->{c} Unit)
enum Stack { case Empty; case Top(row: own Ref[Int]) }
class Owner extends Mutable:
    class Node(var id: Int)
    var cell: own Ref[Int] = alloc(0)
val o = Owner()
val n = o.Node(1)
n.id = n.id
o.cell = alloc(1)
var stack = Top(alloc(2))
if Atomic(true).get then stack = Empty
Array(alloc(3)).size";
    assert_snapshot!(explain(source).core);
}
