//! `own`, the types of nodes, capture arguments and inner classes.

use crate::{assert_trees, parsed};

#[test]
fn own_stands_before_a_type() {
    assert_trees(&[
        ("var x: own Row = a", "var x: own(Row) = a"),
        ("val x: Array[own Array[own Row]]^ = a", "val x: Array[own(Array[own(Row)])]^{ANY} = a"),
        ("val x: Map[K, own (Row)] = a", "val x: Map[K, own(Row)] = a"),
        ("Buffer[own Row]()", "Buffer[own(Row)]()"),
        ("enum T { case N(next: own T) }", "enum T {case N(public next: own(T))}"),
    ]);
}

#[test]
fn own_is_a_name_where_no_type_follows() {
    assert_trees(&[
        ("val own: own = own", "val own: own = own"),
        ("val x: List[own] = a", "val x: List[own] = a"),
        ("val x: own.Node = a", "val x: own.Node = a"),
        ("type A = own\nb", "type A = own; b"),
    ]);
}

#[test]
fn a_node_has_a_path_in_its_type() {
    assert_trees(&[
        ("def f(g: G, n: g.Node): this.a.b.Node = n", "def f(g: G, n: g.Node): this.a.b.Node = n"),
        ("Buffer[g.Node]()", "Buffer[g.Node]()"),
        ("val x: Option[(g.Node, Int)] = g.Node(1)", "val x: Option[(g.Node, Int)] = g.Node(1)"),
    ]);
}

#[test]
fn a_class_takes_capture_sets_as_arguments() {
    assert_trees(&[
        ("val b: Bus[Int, {a, o.f.rd}, {}] = c", "val b: Bus[Int, {a, read o.f}, {}] = c"),
        ("Bus[{log, count}]()", "Bus[{log, count}]()"),
        ("Buffer[Bus[{log}]]()", "Buffer[Bus[{log}]]()"),
    ]);
}

#[test]
fn a_class_may_stand_in_a_class() {
    let expected: &str = "class G() {class N(public id: Int) {var seen = false}; val first = N(0)}";
    assert_trees(&[
        ("class G { class N(val id: Int) { var seen = false }; val first = N(0) }", expected),
        ("class G:\n  class N(val id: Int):\n    var seen = false\n  val first = N(0)", expected),
    ]);
}

#[test]
fn what_has_no_reading_is_one_error() {
    for (source, expected) in [
        ("val x: g.Node[Int] = a", "[syntax] a type behind a `.` takes no arguments"),
        ("trait T { class N }", "[syntax] a `class` cannot stand inside a trait"),
    ] {
        let headlines: Vec<String> = parsed(source).errors.iter().map(|error| error.headline()).collect();
        assert_eq!(headlines, [expected], "{source}");
    }
}
