//! `new`, `select` and `assign`.

use crate::{Premise, needs, needs_after};

const FIELD: Premise = ("new", "the value has the field's type");
const OWNED: Premise = ("new", "the owned fields are consumable and disjoint");
const SUB: Premise = ("sub", "the value's type is a subtype");
const CONCRETE: Premise = ("new", "the class is declared and concrete");
const CLASS: Premise = ("select", "the field is of the object's class");
const ALIVE: Premise = ("select", "what it uses is accessible");
const DEEP: Premise = ("select", "a reader gives only fields that are mutable objects or only read");
const ASSIGNABLE: Premise = ("assign", "the field is a var of a read-write object");
const TWO: &str = "mutable class Two { owned x: Cell; owned y: Cell } let <O, o> = new Two(a, b);";
const NEST: &str = "mutable class Leaf { var n: Int } mutable class Two { owned x: Leaf; owned y: Leaf }
    fun poke[c^](p: Leaf^{c}): Job^{p.n} extern fun peek[d^](q: ro Leaf^{d}): Job^{q.n} extern";

#[test]
fn new() {
    needs(CONCRETE, "«trait|class» C new C");
    needs(CONCRETE, "later class C «new C; declare C|declare C new C»");
    needs(("new", "each field gets one value"), "class C { pure n: Int } new C(«|1»)");
    needs(("tapp", "the type argument is within its bound"), "class C[T <: Int] new C[«Bool|Int»]");
    needs(FIELD, "class C[T] { pure x: T } new C[Int](«true|1»)");
    needs(FIELD, "class C { «pure|borrowed» x: Cell } new C(a)");
    needs(FIELD, "class C { borrowed x: Cell } let r = ro a; new C(«r|a»)");
    needs(
        ("new", "the fields are access-only"),
        "class C { borrowed job: Job } fun f^{«consume |»A}() {} new C(f)",
    );
    needs(
        ("new", "a read-only field only reads"),
        "class C { borrowed reading job: Job } fun f^{A«|.rd»}() {} new C(f)",
    );
}

#[test]
fn owned_fields_are_disjoint() {
    needs(OWNED, "mutable class C { owned x: Cell; owned y: Cell } let <O, o> = new C(a, «a|b»)");
    needs(OWNED, "mutable class C { owned x: Cell; «owned|borrowed» y: Cell } let <O, o> = new C(a, a)");
    needs(
        OWNED,
        "mutable class C { owned x: Cell } fun f[«c^|own c»](y: Cell^{c}) { let <O, o> = new C(y) }",
    );
    needs(OWNED, "mutable class C { owned x: Cell } dealloc «a|b»; let <O, o> = new C(a)");
}

#[test]
fn an_object_captures_its_fields() {
    needs(SUB, "class C { borrowed x: Cell; borrowed y: Cell } let o = new C(a, b); o: C^{A«|, B»}");
    needs(SUB, "mutable class C { owned x: Cell } let <O, o> = new C(a); o: C^{«|O, »A}");
    needs(
        ("read", "what it uses is accessible"),
        "mutable class C { borrowed x: Cell } let <O, o> = new C(a); dealloc o; read «a|b»",
    );
}

#[test]
fn select() {
    needs(("select", "the path has a field"), "class C { pure n: Int } let o = new C(1); select o«|.n»");
    needs(CLASS, "class C { pure n: Int } class D { pure m: Bool } let o = new C(1); select o.«m|n»");
    needs(CLASS, "class C { pure n: Int } let o = new C(1); select «1|o».n");
    needs(
        ("select", "only the last field of a path is untracked"),
        "class C { pure n: Int } class D { «pure|borrowed» c: C } fun f(o: D) { select o.c.n }",
    );
}

#[test]
fn a_tracked_field_captures_its_path() {
    needs_after(TWO, SUB, "let got = select o.x; got: Cell^{o.«y|x»}");
    needs_after(TWO, SUB, "let got = select o.x; got: Cell^{o.x«.rd|»}");
    needs_after(TWO, SUB, "let ice = freeze o; let got = select ice.x; got: «|ro »Cell");
    needs(
        SUB,
        "class C { borrowed job: Job }
         fun f(o: C^{A«|.rd»}) { let got = select o.job; got: Job^{o.job.rd} }",
    );
    needs(
        SUB,
        "class C { borrowed «|reading» job: Job }
         fun f(o: C^{A}) { let got = select o.job; got: Job^{o.job.rd} }",
    );
}

#[test]
fn an_argument_stands_for_the_path_that_it_was_read_from() {
    needs_after(
        NEST,
        SUB,
        "fun f(o: Two^{A}) { let l = select o.«y|x»; let job = poke[{o}](l); job: Job^{o.x.n} }",
    );
    needs_after(
        NEST,
        SUB,
        "fun f(o: Leaf^{A}, z: Leaf^{A}) { let r = ro «z|o»; let job = peek[{A.rd}](r); job: Job^{o.n.rd} }",
    );
}

#[test]
fn selecting_from_a_mutable_object_reads_it() {
    needs(ALIVE, "mutable class C { var n: Int } let <O, o> = new C(1); dealloc «o|a»; select o.n");
    needs(ALIVE, "«mutable|» class C { pure n: Int } dealloc a; fun f(o: C^{A}) { select o.n }");
    needs(
        ALIVE,
        "class C { pure n: Int } «mutable|» class D { borrowed c: C }
         dealloc a; fun f(o: D^{A}) { select o.c.n }",
    );
    needs(
        ALIVE,
        "«mutable|» class C { pure n: Int } class D { borrowed c: C }
         dealloc a; fun f(o: D^{A}) { select o.c.n }",
    );
    needs_after(
        TWO,
        ("abs", "the body uses only what a call is charged for"),
        "fun f^{o.«y|x».rd}() { select o.x }",
    );
}

#[test]
fn read_only_is_deep() {
    needs_after(
        TWO,
        ("write", "the subject is read-write"),
        "let r = ro o; let got = select «r|o».x; got := 1",
    );
    needs(DEEP, "mutable class C { borrowed «|reading» job: Job } fun f(o: ro C^{A.rd}) { select o.job }");
    needs(DEEP, "«|mutable» class C mutable class D { borrowed c: C } fun f(o: ro D^{A.rd}) { select o.c }");
    needs(DEEP, "mutable class C[T] { borrowed x: T } fun f(o: «ro |»C[Cell]^{A}) { select o.x }");
    needs(
        SUB,
        "mutable class C { borrowed reading job: Job }
         fun f(o: ro C^{A}) { let got = select o.job; got: Job^{«|A.rd»} }",
    );
}

#[test]
fn assign() {
    needs(ASSIGNABLE, "mutable class C { «pure|var» n: Int } fun f(o: C^{A}) { assign o.n 1 }");
    needs(ASSIGNABLE, "mutable class C { var n: Int } fun f(o: «ro |»C^{A}) { assign o.n 1 }");
    needs(
        ASSIGNABLE,
        "mutable class C { var n: Int } mutable class D { owned c: C }
         fun f(o: «ro |»D^{A}) { assign o.c.n 1 }",
    );
    needs(
        ("assign", "the value has the field's type"),
        "mutable class C { var job: Job } fun g«^{B}|»() {} fun f(o: C^{A}) { assign o.job g }",
    );
    needs(
        ("assign", "what it uses is accessible"),
        "mutable class C { var n: Int } let <O, o> = new C(1); dealloc «o|a»; assign o.n 1",
    );
    needs(
        ("abs", "the body uses only what a call is charged for"),
        "mutable class C { var n: Int } let <O, o> = new C(1); fun f^{o«.rd|»}() { assign o.n 1 }",
    );
}
