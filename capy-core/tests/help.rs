//! Where help proposes an edit, that edit makes the program valid.

use capy_core::diagnostic::Diagnostic;

/// `program` marks with `«` and `»` each part that `edit` replaces. One of its errors must have help that `says` something,
/// and in `edit`, `$1` to `$4` stand for the pieces of code that this help quotes.
struct Fix {
    program: &'static str,
    says: &'static str,
    edit: &'static str,
}

const fn fix(program: &'static str, says: &'static str, edit: &'static str) -> Fix {
    Fix { program, says, edit }
}

impl Fix {
    fn follow(&self) -> Result<(), String> {
        let before: Vec<Diagnostic> = errors(&self.program.replace(['«', '»'], ""));
        let help: &str = before
            .iter()
            .filter_map(|error| error.help.as_deref())
            .find(|help| help.contains(self.says))
            .ok_or_else(|| format!("no help says {:?}{}", self.says, listed(&before)))?;
        let quotes = help.split('`').skip(1).step_by(2).zip(1..);
        let edit: String =
            quotes.fold(self.edit.to_owned(), |edit, (code, n)| edit.replace(&format!("${n}"), code));
        let kept: Vec<&str> = self.program.split(['«', '»']).step_by(2).collect();
        let edited: String = kept.join(&edit);
        match errors(&edited).as_slice() {
            [] => Ok(()),
            after => Err(format!("after {help:?}, it is\n{edited}{}", listed(after))),
        }
    }
}

fn errors(source: &str) -> Vec<Diagnostic> {
    capy_core::check(source).errors().to_vec()
}

fn listed(errors: &[Diagnostic]) -> String {
    errors.iter().map(|error| format!("\nerror: {error}")).collect()
}

fn follow_all(fixes: &[Fix]) {
    let failure = |fix: &Fix| fix.follow().err().map(|why| format!("{}\n{why}", fix.program));
    let failures: Vec<String> = fixes.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn rust_habits() {
    follow_all(&[
        fix("«let x = »1", "write `val x", "val x = "),
        fix("«const» N = 1", "write `val x", "val"),
        fix("«fn f(x: i64) -> i64 { x }»", "write `def", "def f(x: Int): Int = x"),
        fix("«struct Point { x: i64 }»", "write a class", "$1"),
        fix("«loop» { break }", "while true do", "while true do"),
        fix("val f: Int -> Int = «|x|» x", "`x => ..`", "x =>"),
        fix(r#"val n = 1; «println!("{}", n)»"#, "println", "$1"),
        fix("val xs = «vec![1, 2]»", "Buffer", "$1"),
        fix("val (a, b) = (1, 1); «assert_eq!(a, b)»", "assert", "$1"),
        fix(r#"val message = "no"; «panic!("no")»"#, "panic", "$1"),
        fix("def f: Int = «todo!()»", "to panic", "$1"),
        fix("val xs = «[1, 2]»", "Array", "$1"),
        fix("val r = alloc(1); println(«*r»)", "read a `Ref`", "$2"),
        fix("def f(xs: Array[Int]): Int = xs(0); f(«&»Array(1))", "pass the value itself", ""),
        fix("val n = 2.5« as Int»", "convert a number", ".$1"),
        fix("val (a, b) = (0, 3); for i <- «a..b» do println(i)", "leaves out its end", "$1"),
        fix("val pair = (1, 2); pair«.0»", "count from one", "$2"),
        fix("val xs = «Buffer::new()»", "construct with", "$1"),
        fix("def f(xs: «[Int]»): Int = xs.size", "Array[T]", "Array[Int]"),
        fix("def f(xs: «Buffer<Int>»): Int = xs.size", "Buffer[Int]", "$1"),
        fix("val a = Array(1); val i = 0; «a[i + 0]»", "round ones", "$1"),
        fix("«val mut» n = 1; n += 1", "declared with", "$1"),
        fix("def f(n: «usize»): Int = n", "that type is called", "$1"),
        fix("def f(xs: «Vec»[Int]): Int = xs.size", "that type is called", "$1"),
        fix("val m = «HashMap»[Int, Int]()", "use a", "$1"),
        fix("val value = 1; «match value» { case _ => 0 }", "value match", "value match"),
        fix("1 match { «case 1..9 =>» 1; case _ => 0 }", "use a guard", "$1"),
        fix("def f(g: «impl Fn(Int) -> Int»): Int = g(1)", "a function type is", "Int => Int"),
        fix("class P(val x: Int)\n«impl P { }»", "methods stand in their class", ""),
        fix("val f = «move || 1»", "`() => ..`", "() => 1"),
        fix("val o = Some(1); val n = «o?»", "use `match`", "o match { case Some(n) => n; case None => 0 }"),
        fix("class P { def get(«&self»): Int = 1 }", "and use `this`", ""),
        fix("val n«: _» = 1", "leave out the whole", ""),
        fix("if true «{» println(1) }", "before the body", "$1 {"),
        fix("Some(1).«unwrap()»", "did you mean", "$1"),
        fix(
            "var x = 0; var y = 1; «(x, y) = (y, x)»",
            "assign each part",
            "val (a, b) = (y, x); x = a; y = b",
        ),
    ]);
}

#[test]
fn scala_habits() {
    follow_all(&[
        fix("var x = 0; «x++»", "+=", "$1"),
        fix("val x = «+»1", "remove it", ""),
        fix("«@tailrec »def f(n: Int): Int = n", "remove it", ""),
        fix("def f(): Int =\n    1\n«end f»", "remove it", ""),
        fix("«import scala.collection.mutable»\nMap[Int, Int]().size", "need none", ""),
        fix(r#"val message = "no"; def f(): Int = «throw Exception(message)»"#, "stop with", "$3"),
        fix("def f(«using »n: Int): Int = n", "plain parameter", ""),
        fix("def f(n: Int« = 1»): Int = n; f(1)", "pass the value", ""),
        fix("def f(n: «=> Int»): Unit = ()", "take a closure", "() => Int"),
        fix("def f(n: «Int*»): Unit = ()", "take a `List", "List[Int]"),
        fix("val (a, b) = (1, 2); «a max b»", "a.method(b)", "a.max(b)"),
        fix(r#"val n = 1; println(«raw "a"»)"#, "raw string", "$2"),
        fix("List(1) match { case «List(first, rest*)» => first; case _ => 0 }", "::", "$1"),
        fix("1 match { case n«: Int» => n }", "remove it", ""),
        fix("Some(1) match { «case null» => 0; case _ => 1 }", "may be missing", "$2"),
        fix("val xs = «Seq»(1, 2)", "use a", "$1"),
        fix("val xs = «ArrayBuffer»(1, 2)", "use a", "$1"),
        fix("val r: Result[Int, String] = «Right»(1)", "whose cases are", "$2"),
        fix("val o: Option[Int] = «null»", "missing value", "$3"),
        fix("«Math».sqrt(2.0)", "write", "$1"),
        fix("«»sqrt(2.0)", "before it", "$1"),
        fix(r#"val (condition, message) = (true, "no"); «require(condition)»"#, "assert", "$1"),
        fix(r#"val x = 1.5; «printf("%.2f", x)»"#, "print", "$1"),
        fix("«object Sums { def one: Int = 1 }»", "plain `def`s", "def one: Int = 1"),
        fix("«given n: Int = 1»; def f(n: Int): Int = n", "plain parameter", "val n = 1"),
        fix(
            "«extension (n: Int) def twice: Int = n * 2»",
            "plain parameters",
            "def twice(n: Int): Int = n * 2",
        ),
        fix("trait A; trait B; class C extends A« with B»", "keep one", ""),
        fix(r#"var text = «StringBuilder()»; text += "a""#, "appends in place", r#""""#),
        fix("val x = 1; val o = «Option(x)»", "Some(x)", "$1"),
        fix("val xs = List(1); «xs.par.map(_ + 1)»", "parMap", "xs.toArray.$1(_ + 1)"),
        fix("List(1) «:::» List(2)", "join two lists", "$1"),
        fix("«var (i, j) = (0, 0)»", "each part by itself", "var i = 0; var j = 0"),
        fix("class V(val n: Int) { def «*»(b: V): Int = n * b.n }", "with a word", "$1"),
        fix("val (xs, n) = (Array(1, 2), 1); val (l, r) = «xs.splitAt(n)»", "two copies", "$2"),
        fix("val a: Result[Int, String] = Ok(1); val b = a; «for x <- a; y <- b yield x + y»", "chain", "$4"),
    ]);
}

#[test]
fn names_and_types() {
    follow_all(&[
        fix("val total = 1; println(«totl»)", "did you mean", "$1"),
        fix("List(1).«foldleft»(0)(_ + _)", "did you mean", "$1"),
        fix("class Gate(«»code: Int); Gate(1).code", "private unless", "$1 "),
        fix("def f(): Int = 1; def «f»(): Int = 2", "rename", "g"),
        fix("def f(n: Int)«» = if n == 0 then 0 else f(n - 1)", "before its", ": Int"),
        fix("val f = «x» => x + 1", "write it", "(x: Int)"),
        fix("val n = 300; val b: U8 = n«»", "convert it", "$1"),
        fix("val n = 65; val c: Char = n«»", "convert it", "$1"),
        fix("val n = 1; val text: String = n«»", "convert it", "$1"),
        fix(r#"val c: Char = «"a"»"#, "single quotes", "'a'"),
        fix(r#"val n: Int = "1".toIntOption«»"#, "getOrElse", ".getOrElse(0)"),
        fix("val f = () => 1; val n: Int = f«»", "call it", "$1"),
        fix("«var best = None»; best = Some(1)", "the whole type", "$1"),
        fix("val xs = «Buffer()»; xs.push(1)", "element type", "$1"),
        fix("val r = alloc(1); println(«r» + 1)", "cell's value", "$1"),
        fix("«val» n = 1; n = 2", "`var`", "var"),
        fix("val (a, b) = (Array(1), Array(1)); «a == b»", "compare the elements", "$1"),
        fix("val level: «U8» = 300", "wider type", "U16"),
        fix("val m = Map[«Double», Int]()", "use integers", "Int"),
        fix(
            "def f(xs: List[Int]): Int = { «xs.foreach(x => return x)»; 0 }",
            "`for` or",
            "for x <- xs do return x",
        ),
        fix("val n = 1; n«()»", "leave out the", ""),
        fix("def f(n: Int)«» = { if n > 0 then return 1; 0 }", "before its", ": Int"),
        fix("enum Light { case Red, Green }; val l = «Light»", "one of its cases", "$1"),
        fix("val v = 1; val r = «v»; println(read(r))", "makes a `Ref`", "$1"),
        fix(
            "val c = alloc(0); «class Meter» { def get: Int = read(c) }",
            "to the constructor",
            "class Meter(c: Ref[Int])",
        ),
        fix(
            "class Gauge { var level = 0; «val show = () =>» println(level) }",
            "use a method",
            "def show(): Unit =",
        ),
    ]);
}

#[test]
fn patterns() {
    follow_all(&[
        fix(
            "enum Light { case Red, Green }; Red match { case Red => 0«» }",
            "add `case Green",
            "; case Green => 1",
        ),
        fix("1 match { case _ => 0«; case 1 => 1» }", "remove it", ""),
        fix(
            "«val Some(n) = Some(1)»",
            "use a `match`",
            "val n = Some(1) match { case Some(n) => n; case _ => 0 }",
        ),
        fix(
            "val c = alloc(1); 1 match { case 0 «if { dealloc(c); true } => ()»; case _ => () }",
            "after the",
            "=> dealloc(c)",
        ),
        fix(
            "«class Point(val x: Int)»; Point(1) match { case Point(x) => x }",
            "declare it as",
            "$1 Point(x: Int)",
        ),
        fix("Some(1) match { case «Some(a, b)» => 1; case None => 0 }", "write", "$1"),
        fix("val Limit = 1; 2 match { «case Limit» => 1; case _ => 0 }", "compare with a guard", "$1"),
    ]);
}

#[test]
fn permissions_and_captures() {
    follow_all(&[
        fix("def wipe(«xs: Array[Int]»): Unit = xs(0) = 0", "declare it as", "$1"),
        fix("class Tally { var n = 0; «def» add(): Unit = n += 1 }", "mark the method", "$1"),
        fix("def make(): «Array[Int]» = Array(1); val a = make(); a(0) = 2", "the result type of", "$2"),
        fix("var calls = 0; val f: «() -> Unit» = () => calls += 1", "allow it", "$1"),
        fix(
            "val (a, b) = (alloc(0), alloc(0)); val jobs = Buffer[«() ->{a} Unit»](); jobs.push(() => b := 1)",
            "allow it",
            "$1",
        ),
        fix(
            "val log = alloc(0); val jobs = Buffer[«Int => Unit»](); jobs.push(n => log := n)",
            "name the capabilities",
            "$1",
        ),
        fix(
            "«class Bus { val handlers = Buffer[Int => Unit]() }»",
            "capture parameter",
            "$1 { val handlers = Buffer[$2]() }",
        ),
    ]);
}

#[test]
fn ownership() {
    follow_all(&[
        fix("def free(«cell»: Ref[Int]^): Unit = dealloc(cell)", "mark the parameter", "$1"),
        fix(
            "class Job { consume def end(): Unit = (); «update def» stop(): Unit = end() }",
            "mark the method",
            "$1",
        ),
        fix("def same(cell: Ref[Int]^): «Ref[Int]^» = cell", "what the result borrows", "$1"),
        fix("def same(«cell»: Ref[Int]^): Ref[Int]^ = cell", "or mark the parameter", "$2"),
        fix("«extern val xs»: Buffer[Int]^; dealloc(xs)", "move it in", "$1"),
        fix("val c = alloc(1); «dealloc(c); c := 2»", "must come before", "c := 2; dealloc(c)"),
        fix(
            "«val c = alloc(1); for i <- 0 until 2 do {» dealloc(c) }",
            "inside the loop",
            "for i <- 0 until 2 do { val c = alloc(1);",
        ),
        fix(
            "val c = alloc(1); val p = Some(c); «dealloc(c); println(p)»",
            "before that",
            "println(p); dealloc(c)",
        ),
        fix(
            "val c = alloc(1); val free = () => dealloc(c); «List(1).foreach(_ => free())»",
            "call it directly",
            "free()",
        ),
    ]);
}

#[test]
fn separation() {
    follow_all(&[
        fix("var n = 0; «par(n += 1, n += 2)»", "one after the other", "n += 1; n += 2"),
        fix(
            "def copy(from: Ref[Int]^, to: Ref[Int]^«»): Unit = to := read(from); val c = alloc(1); copy(c, c)",
            "allow the overlap",
            "$1",
        ),
        fix("val xs = Buffer(1); «xs.foreach(x => xs(0) = x)»", "a `for` loop", "for x <- xs do xs(0) = x"),
        fix(
            "val a = Array(0, 0); «par(a(0) = 1, a(1) = 2)»",
            "a.splitAt",
            "a.splitAt(1)((left, right) => par(left(0) = 1, right(0) = 2))",
        ),
        fix(
            "def pay(a: Ref[Int]^, b: Ref[Int]^) = (); val xs = Array.fill(2)(alloc(0)); «pay(xs(0), xs(1))»",
            "xs.pair",
            "xs.pair(0, 1)((a, b) => pay(a, b))",
        ),
        fix(
            "«val out = Array.fill(4)(0); parFor(0, 4)(i => out(i) = i)»",
            "parTabulate",
            "val out = $1(4)(i => i)",
        ),
        fix(
            "«var sum = 0; parFor(0, 4)(i => sum += i)»",
            "parReduce",
            "val sum = parReduce(0, 4)(0)(i => i)(_ + _)",
        ),
        fix(
            "val a = Array(1, 2); val copy = a.toList; a.parChunks(1)((at, run) => run(0) = «a»(1 - at))",
            "a copy made before",
            "copy",
        ),
    ]);
}

#[test]
fn owned_elements() {
    follow_all(&[
        fix(
            "class Account { var n = 0 }; val bank = Buffer[«Account»](); bank.push(Account())",
            "write `own Account`",
            "own Account",
        ),
        fix(
            "def wipe(grid: Array[«Array[Int]»]^): Unit = grid(0)(0) = 0",
            "write `own Array[Int]`",
            "own Array[Int]",
        ),
        fix(
            "def size(grid: Array[«»Array[Int]]^): Int = grid.size; val rows = Array.fill(2, 2)(0); size(rows)",
            "in both types",
            "own ",
        ),
        fix(
            "def size(grid: Array[Array[Int]]): Int = grid.size; size(«Array.fill(2, 2)(0)»)",
            "`freeze`",
            "Array.fill(2)(freeze(Array(0, 0)))",
        ),
        fix("val rows = Buffer[«Array[Int]^»]()", "nothing else holds", "$1"),
        fix("class Box { var cell: «Ref[Int]^» = alloc(0) }", "nothing else holds", "$1"),
        fix("val names = Buffer[«own »String]()", "leave out", ""),
        fix("def fill(«row: own Array[Int]»): Unit = ()", "for good", "consume row: Array[Int]^"),
        fix("val rows = Array.fill(2, 2)(0); rows.«toList»", "look at them", "map(_.size)"),
        fix("val rows = Array.fill(2, 2)(0); «rows(0) = rows(1)»", "`swap`", "rows.swap(0, 1)"),
        fix(
            "var grid = Array(0); def first«: Int» = grid(0); grid = grid.reverse",
            "as a parameter",
            "($1: Array[Int]): Int",
        ),
        fix(
            "var grid: own Array[Int] = Array(0); «List(1).foreach(n => grid = Array(n))»",
            "`for` loop",
            "for n <- List(1) do grid = Array(n)",
        ),
        fix(
            "var a = Array(0); var b = Array(1); for i <- 0 until 3 do { b = Array(i); «a = b» }",
            "to swap them",
            "$1",
        ),
        fix(
            "class P(val n: Int) { var m = 0 }; val q = Queue[own P](P(1)); while q.nonEmpty do { val p = q.dequeue(); q.enqueue(«p») }",
            "made from its fields",
            "P(p.n)",
        ),
        fix(
            "def first«[T](xs: Array[T]): Int» = xs.size; first(Array.fill(2, 2)(0))",
            "write the code for",
            "(xs: Array[$1]): Int",
        ),
    ]);
}

#[test]
fn nodes() {
    follow_all(&[
        fix(
            "class G { class N { var seen = false } }; def visit(«g: G», n: g.N): Unit = n.seen = true",
            "declare it as",
            "$1",
        ),
        fix("class G { class N }; val g = G(); val h = G(); val n: g.N = «h».N()", "the expected owner", "g"),
        fix(
            "class G { class N }; «def make() = { val g = G();» g.N() }",
            "further out",
            "val g = G(); def make() = {",
        ),
        fix("class G { class N(«»val log: Buffer[Int]^) }", "mark the parameter", "$1 "),
        fix("class G { class N }; def f«(n: G.N)»: Unit = ()", "name the object", "(g: G, n: g.N)"),
        fix(
            "«class L { var next: Option[L] = None }; val a = L(); a.next = Some(L())»",
            "inner class",
            "class G { class L { var next: Option[L] = None } }; val g = G(); val a = g.L(); a.next = Some(a)",
        ),
        fix(
            "class G { class N { var n = 0 } }; val g = G(); val h = G(); val a = g.N(); val b = «g».N(); par(a.n = 1, b.n = 2)",
            "an owner of its own",
            "h",
        ),
        fix(
            "«class L { var next: Option[own L] = None }; val a = L()»; a.next = Some(a)",
            "inner class",
            "class G { class L { var next: Option[L] = None } }; val g = G(); val a = g.L()",
        ),
    ]);
}

#[test]
fn threads() {
    follow_all(&[
        fix("val v = 0; val m = «Mutex(v)»", "into a cell", "$2"),
        fix("val m = «Mutex»(0)", "for a number", "$1"),
        fix("val m = Mutex(Buffer(1)); m.lock(xs => xs«»)", "a copy or a pure value", ".toList"),
        fix(
            "val m = Mutex(Buffer[own Array[Int]]()); val row = Array(1); m.«lock(content =>» content.push(row))",
            "hand it in",
            "lockWith(row)((content, row) =>",
        ),
    ]);
}

#[test]
fn crossing_to_rust() {
    follow_all(&[
        fix("pub class View(«»xs: Array[Int]^)", "mark the parameter", "$1 "),
        fix("pub def make(): Array[Int]«» = Array(1)", "read-write with", "$1"),
        fix("pub def size(«consume »xs: Array[Int]): Int = xs.size", "or drop", ""),
        fix("«»enum E { case A }\npub def f(): E = A", "make it", "$1 "),
        fix("pub def f(m: «Map[Int, Int]»): Int = m.size", "as a `List`", "List[(Int, Int)]"),
    ]);
}
