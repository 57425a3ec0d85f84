//! Each snapshot shows a source, its errors, and the tree that later stages get.

use crate::{parsed, printer};
use std::fmt::Write;

fn report(source: &str, faults: usize) -> String {
    let parsed = parsed(source);
    let mut report = String::new();
    for (index, line) in source.lines().enumerate() {
        writeln!(report, "| {line}").unwrap();
        for error in parsed.errors.iter().filter(|error| error.span.line as usize == index + 1) {
            let (start, end) =
                (parsed.source.first(error.span).start(), parsed.source.last(error.span).end());
            let carets = "^".repeat(end.column.saturating_sub(start.column).max(1));
            writeln!(report, "  {}{carets} {error}", " ".repeat(start.column)).unwrap();
        }
    }
    assert_eq!(parsed.errors.len(), faults, "{report}");
    format!("{report}tree: {}\n", printer::program(&parsed))
}

/// Each source has one fault, so it must get one error.
fn reports(sources: &[&str]) -> String {
    sources.iter().map(|source| report(source, 1)).collect::<Vec<_>>().join("\n")
}

#[test]
fn rust_habits() {
    let errors = reports(&[
        "let mut x = 1;\nx",
        "let (a, b) = p",
        "val mut x = 1",
        "pub fn add(a: i64) -> i64 {\n  a\n}",
        "def add(a: Int) -> Int { a }",
        "def add(a: Int): Int { a }",
        "xs.foldLeft(0)(|a, b| a + b)",
        "spawn(move || work())",
        "fill(&mut xs)",
        "def fill(xs: &mut Array[Int], n: Int) = n",
        "def get(m: Map<Int, Int>, n: Int) = n",
        "def id<T>(x: T) = x",
        "def run(f: impl Fn()) = f()",
        "val b = Buffer::new()",
        "*r = 1",
        "if a > 1 { b } else { c }",
        "while a {\n  b\n}",
        "loop { a }",
        "for i in 0..n { a }",
        "for i <- 0..n do a",
        "println!(\"{}\", x)",
        "struct Point { x: Int }",
        "class A:\n  def get(&self): Int = 1",
        "match x { A => 1 }",
        "while a do break 1",
        "n as Double",
        "pair.0",
        "xs[0] = 1",
        "val xs = [1, 2]",
        "1i64",
    ]);
    insta::assert_snapshot!(errors);
}

#[test]
fn scala_features_that_we_lack() {
    let errors = reports(&[
        "object Main:\n  def f = 1",
        "import scala.math.*",
        "try\n  a\ncatch\n  case e => b",
        "throw new Error(\"bad\")",
        "def f(throw: Int) = throw Error()",
        "given Ordering[Int] = mine",
        "def f(using n: Int) = n",
        "f(using n)",
        "implicit val n = 1",
        "sealed trait Shape",
        "case object Empty",
        "raw \"a\"",
        "\"\"\"text\"\"\"",
        "def f(n: Int = 1) = n",
        "def f(op: => Unit) = op",
        "class Box[+T]",
        "def f[T: Ordering] = 1",
        "class A extends B with C",
        "a max b",
        "lazy val x = 1",
        "if a then\n  b\nend if",
        "x match { case null => 0 }",
    ]);
    insta::assert_snapshot!(errors);
}

#[test]
fn bad_enums() {
    let errors = reports(&[
        "enum E",
        "enum E(n: Int):\n  case A",
        "enum E extends T:\n  case A",
        "enum E derives Eq { case A }",
        "enum E:\n  case A extends E\n  case B",
        "enum E:\n  case A[T](x: T)\n  case B",
        "enum E:\n  case A(n)\n  case B",
        "enum E:\n  case A B\n  case C",
        "enum E { A, B }",
        "enum E:\n  case A\n  val n = 1\n  def f = n",
        "case class P(var x: Int)",
        "case class P",
        "case class P(x: Int) extends Shape:\n  def f = x",
        "case class P(x: Int):\n  println(x)",
        "def f =\n  enum E { case A }\n  A",
    ]);
    insta::assert_snapshot!(errors);
}

#[test]
fn bad_matches() {
    let errors = reports(&[
        "val y = x match\ny",
        "x match {}",
        "x match\n  case A => y match\n  case B => b",
        "x match\n  case n: Int =>\n    n\n  case _ => 0",
        "x match { case A -> a; case B => b }",
        "x match { case => a; case B => b }",
        "x match { A => a }",
        "x match\n  case A => a +\n  case B => b",
        "x match\n  case A => a\n  b\nc",
        "x match\n  case A => a\n    case B => b",
        "x match\n  case List(a, _*) => a",
        "x match\n  case 1..9 => a",
        "x match\n  case A if => a\n  case B => b",
        "xs.map(case A => a)",
        "val Some(x: Int) = y\nx",
    ]);
    insta::assert_snapshot!(errors);
}

#[test]
fn bad_everyday_code() {
    let errors = reports(&[
        "for x <- xs\n  println(x)",
        "for x <- xs; do2 do a",
        "for\n  x <- xs\n  y <- +\nyield x\nz",
        "for x: Int <- xs do a",
        "for case Some(x) <- xs do a",
        "for x = 1 do a",
        "xs by 2",
        "x++\ny",
        "f(x++)",
        "++x",
        "val f = _",
        "f { _ }",
        "_ = f()",
        r#"s "5$""#,
        r#"s "${a""#,
        r#"s "${}""#,
        r#"s "${f(a}""#,
        r#"s "${a +} ${b c}""#,
        r#"s "${m(\"a)}""#,
        r#"f "100%""#,
        r#"f "$x%q""#,
        r#"f "$x%.2d""#,
        r#"f "$x%-d""#,
        r#"f "$x%99999d""#,
    ]);
    insta::assert_snapshot!(errors);
}

#[test]
fn misplaced_things() {
    let errors = reports(&[
        "def f =\n  class A\n  A()",
        "{ pub def f = 1 }",
        "{ extern val n: Int }",
        "pub val n = 1",
        "update def f = 1",
        "def f(): Int\nf()",
        "class A:\n  def f: Int",
        "trait A:\n  val n: Int\n  def f: Int",
        "class A:\n  println(1)\n  def f = 1",
        "a + b = 1",
        "a\n#![capy(monitor)]",
        "#[inline] a",
        "val x = val y = 1",
        "extern val n",
        "extern def f(): Int = 1",
        "val type = 1",
        "def f(x) = x",
        "val x := 1",
        "18446744073709551616",
        "-9223372036854775809",
        "val f: () -> () = g",
    ]);
    insta::assert_snapshot!(errors);
}

#[test]
fn bad_layout_and_tokens() {
    let errors = reports(&[
        "def f =\n    val a = 1\n  a\nf",
        "def f =\n    val a = 1\n\ta\n    a\nf",
        "def f =\n  if a then\nb",
        "val a = 1 +\nval b = 2",
        "val a = 1 val b = 2",
        "xs.foreach: x => println(x)",
        "class A:\ndef f = 1",
        "class A\n  def f = 1",
        "if a then b\nc\nelse d",
        "f(a b)",
        "f(a,\n  g(b)",
        "f(a]",
        "val s = \"open",
    ]);
    insta::assert_snapshot!(errors);
}

#[test]
fn independent_faults_are_all_reported() {
    let source = "\
val a = 1 + / 2
def f(x: , y: Int): Int =
  let z = x
  g(&x, y, +y)
  z
def 1 =
  val w = b'w'
class C:
  var n: = 1
  def get = n n
  def fine = n
val ok = f(a, 2); val bad = ,; ok";
    insta::assert_snapshot!(report(source, 10));
}
