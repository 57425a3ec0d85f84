//! Inner classes: `NewNode`, `SelectNode` and `AssignNode`.

use crate::{Premise, needs, needs_after};

const TWO: &str = "inner class N { var n: Int; owned cell: Cell }
    let <G, g> = newArena[Unit](); let <H, h> = newArena[Unit](); let x = node g N(1, a);";
const LIVES: Premise = ("node", "the node has the field, and lives in the arena");
const WRITABLE: Premise = ("node", "the arena is read-write");
const ALIVE: Premise = ("node", "what it uses is accessible");
const FIELD: Premise = ("node", "the value has the field's type");
const CHARGED: Premise = ("abs", "the body uses only what a call is charged for");
const SUB: Premise = ("sub", "the value's type is a subtype");

#[test]
fn an_inner_class_is_not_mutable_and_borrows_nothing() {
    const PLAIN: Premise = ("class", "a node is not mutable itself, and borrows nothing");
    needs(PLAIN, "«mutable|» inner class N { var n: Int }");
    needs(PLAIN, "inner class N { «borrowed|owned» cell: Cell }");
    needs(("wf", "every capability is in scope"), "inner class N { var f: Job^{«THIS|»} }");
    needs_after(TWO, ("wf", "every owner is in scope"), "fun f(y: N[at «nowhere|g»]) {}");
    needs_after(TWO, ("wf", "every owner is in scope"), "fun f(y: N[at «G|g»]) {}");
}

#[test]
fn making_a_node_writes_the_arena() {
    const DECLARED: Premise = ("node", "the inner class is declared");
    needs_after(TWO, ("node", "the subject is an arena"), "node «b|g» N(1, b)");
    needs_after(TWO, DECLARED, "«|inner» class M node g M");
    needs_after(TWO, DECLARED, "later inner class M «|declare M» node g M");
    needs_after(TWO, ("new", "the class is declared and concrete"), "«inner|» class M new M");
    needs_after(TWO, ("node", "each field gets one value"), "node g N(1«|, b»)");
    needs_after(
        TWO,
        ("node", "no field of a node only reads"),
        "inner class M { owned «reading|» r: Cell } node g M(b)",
    );
    needs_after(TWO, FIELD, "node g N(«true|1», b)");
    needs_after(TWO, WRITABLE, "let seen = ro g; node «seen|g» N(1, b)");
    needs_after(TWO, ALIVE, "dealloc «g|h»; node g N(1, b)");
    needs_after(TWO, ("read", "what it uses is accessible"), "read «a|b»");
    needs_after(
        TWO,
        ("node", "what is stored is separate from its holder"),
        "let c = load g x cell; node g N(1, «c|b»)",
    );
    needs_after(
        TWO,
        ("node", "the witnesses are disjoint"),
        "inner class M { owned p: Cell; owned q: Cell } let <C, c> = alloc 1; node g M(b, «b|c»)",
    );
}

#[test]
fn a_node_is_used_only_through_its_own_arena() {
    needs_after(TWO, LIVES, "load «h|g» x n");
    needs_after(TWO, LIVES, "store «h|g» x n 1");
    needs_after(TWO, LIVES, "inner class M { var m: Int } load g x «m|n»");
    needs_after(TWO, LIVES, "let same = «h|g»: Arena^{G, H}; load same x n");
    needs_after(TWO, LIVES, "let p = (g, g); let copy = project p 0; let seen = ro g; load «copy|seen» x n");
    needs_after(TWO, SUB, "x: N[at «h|g»]");
    needs_after(TWO, ("select", "the object is no enum or node"), "«select x.n|load g x n»");
    needs_after(TWO, FIELD, "inner class M { var next: N[at THIS] } node «h|g» M(x)");
    needs_after(
        TWO,
        ("app", "the argument has the parameter's type"),
        "fun f(z: Arena^{G, H}, y: N[at z]) {} f(«h|g», x)",
    );
}

#[test]
fn each_access_is_a_use_of_the_arena() {
    needs_after(TWO, ALIVE, "dealloc «g|h»; load g x n");
    needs_after(TWO, ALIVE, "dealloc «g|h»; store g x n 1");
    needs_after(TWO, CHARGED, "fun f^{«|G.rd»}() { load g x n }");
    needs_after(TWO, CHARGED, "fun f^{G«.rd|»}() { store g x n 1 }");
    needs_after(TWO, WRITABLE, "let seen = ro g; store «seen|g» x n 1");
    needs_after(TWO, ("node", "the field is a var"), "store g x «cell b|n 1»");
    needs_after(TWO, FIELD, "store g x n «true|1»");
    needs_after(TWO, SUB, "let c = load g x cell; c: Cell^{«|G»}");
    needs_after(
        TWO,
        ("write", "the subject is read-write"),
        "let seen = ro g; let c = load «seen|g» x cell; c := 1",
    );
}

#[test]
fn an_owner_is_known_by_a_path_of_fields_that_never_change() {
    const OWNER: &str = "inner class N { var n: Int } mutable class Graph { borrowed arena: Arena; var first: N[at THIS.arena] }";
    needs_after(
        OWNER,
        ("select", "the owner of a node has a name"),
        "mutable class C { owned «var|» graph: Graph } fun f(o: C^{A}) { select o.graph.first }",
    );
    needs_after(
        OWNER,
        LIVES,
        "fun f(p: Graph^{A}, q: Graph^{A}) { let x = select p.first; let home = select «q|p».arena; load home x n }",
    );
    needs_after(
        OWNER,
        ("new", "the value has the field's type"),
        "let <G, g> = newArena[Unit](); let <H, h> = newArena[Unit](); let x = node g N(1); let <O, o> = new Graph(«h|g», x)",
    );
}
