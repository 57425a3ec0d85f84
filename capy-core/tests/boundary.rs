//! What may cross to Rust, and why the rest may not.

use capy_core::Outcome;

fn errors(source: &str) -> Vec<String> {
    match capy_core::check(source).outcome {
        Outcome::Accepted(_) => Vec::new(),
        Outcome::Rejected { errors, .. } => errors.iter().map(|error| error.headline()).collect(),
    }
}

#[track_caller]
fn refused(source: &str, reason: &str) {
    let errors = errors(source);
    let is_it = |error: &String| error.starts_with("[boundary]") && error.contains(reason);
    assert!(matches!(&errors[..], [error] if is_it(error)), "{source}\n{errors:#?}");
}

#[test]
fn each_row_of_the_mapping_crosses() {
    for source in [
        "pub def f(a: Ref[Int]^, b: Array[String], consume c: Buffer[(Int, Bool)]^): Array[Int]^ = Array(1)",
        "pub def f(a: Int => Unit, b: () ->{any.rd} Int, consume c: () => Int, d: Int -> Int): () => Int = c",
        "pub def f[T](x: (T, Array[T]^), y: List[List[String]]): T = x._1",
        "pub def f(g: (Array[Int]^, () => Unit) => Buffer[Int]^): Unit = ()",
        "pub class C(consume b: Buffer[Int]^) { def n: Int = b.size }; extern def look(c: C): Unit",
        "pub class C { var n: Int = 0 }; extern def change(c: C^): Unit",
        "extern type X = { u8 }; extern consume val x: X^; (x, alloc(1), () => 1)",
    ] {
        assert_eq!(errors(source), [""; 0], "{source}");
    }
}

#[test]
fn what_rust_could_write_must_not_be_shared() {
    refused("pub def f(xs: Array[Int]^{}): Unit = ()", "frozen");
    refused("pub def f(xs: List[Array[Int]]): Unit = ()", "frozen");
    refused("freeze(Array(1))", "frozen");
    refused("pub def f(): Array[Int] = Array(1)", "read-only");
    refused("extern def f(): ro Array[Int]^; ()", "read-only");
    refused("pub def f(consume xs: Array[Int]): Unit = ()", "consumed but read-only");
}

#[test]
fn no_alias_crosses() {
    refused("pub def f(a: Array[Int]^): Array[Int]^{a} = a", "names a capability");
    refused("pub def f(a: Ref[Int]^, b: Ref[Int]^{any, a}): Unit = ()", "`b`");
    refused("pub def f(a: Ref[Int]^, g: Ref[Int]^{a} => Unit): Unit = ()", "`g`");
    refused("val a = alloc(1); extern def f(r: Ref[Int]^{a}): Unit", "name a capability");
    refused("pub def f[c^](a: Ref[Int]^{c}): Unit = ()", "capture parameters");
    refused("pub def f(a: Ref[Int]^, b: Ref[Ref[Int]^{a}]^): Unit = ()", "contents");
    refused("pub def f[T](x: T^): Unit = ()", "tracked");
    refused(
        "pub class C { val b: Buffer[Int]^ = Buffer[Int](); update def get: Buffer[Int]^{this} = b }",
        "names",
    );
}

#[test]
fn no_object_outlives_or_loses_what_it_holds() {
    refused("pub class C(log: Buffer[Int]^)", "loan");
    let owner = "pub class C { val b: Buffer[Int]^ = Buffer[Int]() }";
    refused(&format!("{owner}; extern def f(c: C^): Unit"), "swap");
    refused(&format!("{owner}; pub def f(g: C^ => Unit): Unit = ()"), "swap");
    refused(&format!("{owner}; pub def f(): (C^ -> Unit) -> Unit = g => ()"), "swap");
    refused("pub trait T { update def m(): Unit }; extern def f(t: T^): Unit", "swap");
    refused("pub trait T { def m: Int }; pub def f(t: T): Int = t.m", "may own state");
}

#[test]
fn rust_needs_a_type_for_it() {
    refused("pub def f(x: Any): Unit = ()", "`Any`");
    refused("pub def f[T <: Int](x: T): Unit = ()", "bound");
    refused("pub def f(g: [T] -> T -> T): Unit = ()", "generic");
    refused("pub def f(gs: List[() -> Int]): Unit = ()", "closures");
    refused("class C; pub def f(): C = C()", "no name for `C`");
    refused("pub class C[T](x: T); pub def f(): C[String] = C(\"a\")", "type argument");
    refused("extern val x: Any; ()", "`x`");
}

#[test]
fn an_enum_crosses_if_rust_can_define_it() {
    let tree = "pub enum Tree[T] { case Leaf; case Node(children: List[Tree[T]], value: Option[T]) }";
    assert_eq!(
        errors(&format!("{tree}; pub def f(t: Tree[String]): Result[Tree[U8], Char] = Err('x')")),
        [""; 0]
    );
    refused("enum E { case A }; pub def f(): Option[E] = None", "no name for `E`");
    refused("enum E { case A }; pub case class P(e: E)", "the field `e`");
    refused("pub def f(x: Option[Any]): Unit = ()", "`Any`");
    refused("pub case class P(f: () -> Int)", "closures");
    refused("pub class C[T](x: T); pub case class P[T](c: C[T])", "a class at the enum's type parameter");
    refused("pub enum E[T] { case A; case B(next: E[T]) }", "no field holds a `T`");
    refused("pub case class P(self: Int, self_ : Int)", "both");
}

#[test]
fn the_librarys_collections_stay_inside() {
    for ty in ["Map[Int, Int]", "Set[Int]", "Queue[Int]^", "PriorityQueue[Int]", "Range", "List[Range]"] {
        refused(&format!("pub def f(x: {ty}): Unit = ()"), "no Rust type is laid out like");
    }
}

#[test]
fn an_enum_stands_for_finitely_many_types() {
    let is_refused = |fields: &str| {
        let errors = errors(&format!(
            "enum A[T, U] {{ case End(t: T, u: U); case More({fields}) }}; case class B[T](a: A[List[T], Int]); ()"
        ));
        assert!(errors.iter().all(|error| error.starts_with("[limit] this enum holds itself")), "{errors:?}");
        !errors.is_empty()
    };
    assert!(["a: A[(T, T), U]", "a: Option[A[U, List[T]]]", "b: B[T]"].into_iter().all(is_refused));
    assert!(!["a: A[U, T]", "a: A[Int, List[T]]", "b: B[U]"].into_iter().any(is_refused));
}

#[test]
fn a_type_with_an_error_gets_no_second_one() {
    assert!(
        matches!(&errors("pub def f(x: List[Missing]): Unit = ()")[..], [error] if error.starts_with("[name]"))
    );
}

#[test]
fn rust_is_never_generic_over_an_object() {
    let stash = "extern def stash[T](x: T): Unit; def pass[U](x: U): Unit = stash(x);";
    refused(&format!("{stash} pass(freeze(Array(1)))"), "plain data");
    assert_eq!(errors(&format!("{stash} pass(List((1, \"a\")))")), [""; 0]);
}

#[test]
fn a_polymorphic_value_answers_only_for_its_own_type_arguments() {
    let start = "extern def stash[T](x: T): Unit; type P = [T] -> T -> Unit; val item = freeze(Array(1))
val foreign: P = [T] => (x: T) => stash(x); val own: P = [T] => (x: T) => ()
def atInt(f: P): Unit = f(1); def at[T](f: P, x: T): Unit = f(x); class Box(val f: P)
atInt(foreign); atInt(own); at(foreign, 1); List(foreign).head(1)";
    let uses = [
        "List(IT).head(item)",
        "at(IT, item)",
        "(foreign, IT)._2(item)",
        "val cell = alloc(own); val alias = cell; alias := IT; read(cell)(item)",
        "Box(IT).f(item)",
        "Some((1, IT)) match { case Some((_, f)) => f(item); case None => () }",
        "List(IT).headOption.get(item)",
        "List(IT).reverse.foreach(f => f(item))",
        "for f <- List(IT) do f(item)",
        "def early(): P = { if true then return IT; own }; early()(item)",
        "List((f: P) => f(item)).head(IT)",
        "(if true then own else IT)(item)",
    ];
    for statement in uses {
        assert_eq!(errors(&format!("{start}\n{}", statement.replace("IT", "own"))), [""; 0], "{statement}");
        refused(&format!("{start}\n{}", statement.replace("IT", "foreign")), "plain data");
    }
}

#[test]
fn two_names_are_never_one_to_rust() {
    refused("pub class C { def r#new(): Int = 1 }", "constructor");
    refused("pub def crate(): Int = 1; pub def crate_(): Int = 2", "both");
    refused("pub class C { def self: Int = 1; def self_ : Int = 2 }", "both");
}

#[test]
fn a_bad_option_is_an_error_of_the_checker() {
    assert_eq!(
        errors("#![capy(monitor, sequencial)] 1"),
        ["[syntax] there is no option `sequencial`. Did you mean `sequential`?"]
    );
}

const GRAPH: &str = "pub class G extends Mutable { class N(val id: Int); val root = N(0) }";

#[test]
fn holders_and_channels_cross() {
    for source in [
        "pub def f(a: Array[own Array[Int]], b: Buffer[own Buffer[own Ref[String]]]^): Array[own Array[Int]]^ = Array.fill(1, 1)(0)",
        "pub class C { var n = 0 }; extern def look(cs: Array[own C]): Unit; extern def keep(consume cs: Buffer[own C]^): Unit",
        "pub def f[T](a: Channel[T], b: Channel[own Array[Int]], c: List[Channel[String]]): Atomic[Int] = Atomic(0)",
        "pub enum E { #[doc(cfg(unix))] case A(reply: Channel[Int]) }",
    ] {
        assert_eq!(errors(source), [""; 0], "{source}");
    }
}

#[test]
fn rust_never_writes_a_holder_or_an_owner_that_has_aliases() {
    refused("extern def f(rows: Array[own Array[Int]]^): Unit; ()", "`own` element");
    refused("pub def f(g: Buffer[own Array[Int]]^ => Unit): Unit = ()", "`own` element");
    refused("extern type X = { u8 }; extern def f(xs: Array[own X]): Unit; ()", "away from their places");
    refused("pub def f[T](g: Array[own Ref[T]] => Unit): Unit = ()", "away from their places");
    refused(&format!("{GRAPH}; extern def f(g: G^): Unit"), "owner of nodes");
    refused(&format!("{GRAPH}; pub def f(h: G^ => Unit): Unit = ()"), "owner of nodes");
    let keeper = "pub class C { val g = freeze(G()); var n = 0 }";
    refused(&format!("{GRAPH}; {keeper}; extern def f(c: C^): Unit"), "owner of nodes");
}

#[test]
fn what_has_no_rust_form_stays_in_the_block() {
    refused(&format!("{GRAPH}; pub def f(g: G): g.N = g.root"), "only an address");
    refused(&format!("{GRAPH}; pub def f(g: G, ns: List[g.N]): Unit = ()"), "only an address");
    refused("pub def f(m: Mutex[Ref[Int]]): Unit = ()", "`Mutex`");
    refused("pub def f(): Option[own Ref[Int]]^ = None", "cannot be copied");
    refused("pub def f(xs: List[own Ref[Int]]): Unit = ()", "cannot be copied");
    refused("pub enum E { case A(cell: own Ref[Int]) }", "cannot be copied");
    refused("pub def f(jobs: List[() => Unit]): Unit = ()", "tracked");
    refused("pub class Bus[c^] { val jobs = Buffer[() ->{c} Unit](); def n: Int = 1 }", "capture parameters");
    refused("extern def f[T](x: T): Unit; val a = alloc(1); f(List(a))", "plain data");
    refused(
        "enum E { case A(cell: own Ref[Int]) }; extern def f[T](x: T): Unit; f(freeze(A(alloc(1))))",
        "plain data",
    );
}

#[test]
fn no_cfg_removes_one_case() {
    refused("pub enum E { #[cfg(unix)] case A; case B }", "cannot remove the case `A`");
    refused("pub enum E { case A; #[cfg_attr(unix, cfg(test))] case B }", "cannot remove the case `B`");
}
