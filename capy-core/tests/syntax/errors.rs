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
        "def f(): Int =\n  return 1",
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
        "val y = x match\n  case 1 =>\n    a\n  case _ => b\ny",
        "xs.map { case (a, b) => a }",
        "enum Colour:\n  case Red, Green",
        "case class Point(x: Int)",
        "object Main:\n  def f = 1",
        "import scala.math.*",
        "try\n  a\ncatch\n  case e => b",
        "for i <- 0 until n yield i",
        "for i <- 1 to n do a",
        "for x <- xs do a",
        "for i <- 0 until n by 2 do a",
        "for i <- 0 until n if i > 2 do a",
        "(0 until n).foreach(f)",
        "s\"n = $n\"",
        "\"\"\"text\"\"\"",
        "'c'",
        "xs.map(_ + 1)",
        "def f(n: Int = 1) = n",
        "def f(op: => Unit) = op",
        "class Box[+T]",
        "def f[T: Ordering] = 1",
        "class A extends B with C",
        "a max b",
        "lazy val x = 1",
        "if a then\n  b\nend if",
        "val x = null",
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
        "9223372036854775808",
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
  g(&x, y, _)
  z
def 1 =
  val w = 'w'
class C:
  var n: = 1
  def get = n n
  def fine = n
val ok = f(a, 2); val bad = ,; ok";
    insta::assert_snapshot!(report(source, 10));
}
