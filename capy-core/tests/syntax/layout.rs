//! Line breaks and indentation mean what `;` and braces do.

use crate::{parsed, tree};
use capy_core::syntax::parse;

#[track_caller]
fn assert_same(cases: &[(&str, &str)]) {
    for (indented, braced) in cases {
        assert_eq!(tree(indented), tree(braced), "in:\n{indented}");
    }
}

#[test]
fn a_line_break_ends_a_statement() {
    assert_same(&[
        ("f\n(a, b)\n-c\n!d\n{ e }\n[T] => g", "f; (a, b); -c; !d; { e }; [T] => g"),
        ("extern val a: T^\n{ b }\ntype U = T^\nc", "extern val a: T^; { b }; type U = T^; c"),
        ("val s = \"a\nb\"\nc", "val s = \"a\\nb\"; c"),
        ("a\n    b\nc", "a; b; c"),
        ("update\ndef f = 1", "update; def f = 1"),
    ]);
}

#[test]
fn lines_continue() {
    assert_same(&[
        ("a +\nb *\n  c", "a + b * c"),
        ("a\n  && b\n  - c", "a && b - c"),
        ("a\n  .b\n.c.\n  d", "a.b.c.d"),
        ("f(a)\n  (b)", "f(a)(b)"),
        ("f(\n  a\n  -b,\nc,\n)", "f(a - b, c)"),
        ("r :=\n  1", "r := 1"),
        ("def f(a: A,\n      b: B)\n     (c: C)\n    : R\n  = 1", "def f(a: A, b: B)(c: C): R = 1"),
        ("val f:\n  A ->\n  B = g", "val f: A -> B = g"),
        ("if a\nthen b\nelse c", "if a then b else c"),
        ("if (a)\n  || b\n  then c\n  else d", "if a || b then c else d"),
        ("while a\ndo b\nfor i <- 0 until 2\ndo c", "while a do b; for i <- 0 until 2 do c"),
        ("if a then {\n  b\n}\nelse {\n  c\n}", "if a then b else c"),
        ("class A(\n  a: T\n)\n  extends B:\n  def f = 1", "class A(a: T) extends B { def f = 1 }"),
    ]);
}

#[test]
fn indentation_opens_blocks() {
    assert_same(&[
        ("def f =\n  a\n  b\nc", "def f = { a; b }; c"),
        ("x =\n  a; b\nc", "x = { a; b }; c"),
        ("if\n  a\n  b\nthen\n  c\n  d\nelse\n  e\n  f\ng", "if { a; b } then { c; d } else { e; f }; g"),
        ("if (a)\n  b\n  c\nd", "if a then { b; c }; d"),
        ("if (a)\n  (b, c)\nwhile d do e", "if a then (b, c); while d do e"),
        ("val x = if a then\n    b\n  else\n    c\nd", "val x = if a then b else c; d"),
        ("val f =\n  x =>\n    a\n    b\nc", "val f = x => { a; b }; c"),
        ("def f =\n{\n  a\n  b\n}\nc", "def f = { a; b }; c"),
        ("f { x =>\n  a\n  b\n}", "f(x => { a; b })"),
        ("f(x =>\n  a\n  b\n, y =>\n  c\n  d)", "f(x => { a; b }, y => { c; d })"),
        ("f(\n  () =>\n    a\n    b,\n  () =>\n    c\n)", "f(() => { a; b }, () => c)"),
        ("trait A:\n  def f: T^\n  def g =\n    a\nb", "trait A { def f: T^; def g = a }; b"),
    ]);
}

#[test]
fn indentation_decides_whose_else_it_is() {
    assert_same(&[
        ("if a then\n  if b then c\nelse d", "if a then { if b then c } else d"),
        ("if a then\n  if b then c\n  else d", "if a then { if b then c else d }"),
        ("if a then\n  if b then\n    c\nelse\n  d", "if a then { if b then c } else d"),
        ("if a then\n  b\n  else c", "if a then b else c"),
        ("if a then if b then\n    c\nelse d", "if a then { if b then c else d }"),
    ]);
}

#[test]
fn arms_by_indentation() {
    let braced = "val y = x match { case A => a; b case B => c }; d";
    assert_same(&[
        ("val y = x match\n  case A =>\n    a\n    b\n  case B => c\nd", braced),
        ("val y = x match\ncase A => a\n  b\ncase B =>\n  c\nd", braced),
        ("val y =\n  x match\n  case A => a; b\n  case B => c\nd", braced),
        ("val y = x\n  match\n    case A => a; b\n    case B => c\nd", braced),
        ("val y = x match {\n  case A =>\n  a\n  b\n    case B => c\n}\nd", braced),
        (
            "x match\n  case A => y match\n    case B => b\n    case C => c\n  case D =>\n    z match\n    case E => e\n  case F =>",
            "x match { case A => y match { case B => b case C => c } case D => z match { case E => e } case F => () }",
        ),
        (
            "x match\n  case A\n     | B\n    if c => a\n  case C => return\n  case D => d",
            "x match { case A | B if c => a; case C => return; case D => d }",
        ),
        (
            "x match\n  case A =>\n    if a then\n      b\n    else c\n  case B => d",
            "x match { case A => if a then b else c case B => d }",
        ),
        ("if a then x match\n  case A => b\nelse c", "if a then x match { case A => b } else c"),
        ("f(x match\n  case A => a\n  case B => b, c)", "f(x match { case A => a case B => b }, c)"),
        ("x match\n  case A => a\nmatch\n  case B => b", "(x match { case A => a }) match { case B => b }"),
        ("xs.map:\n  case A => a\n  case B => b\n.sum", "xs.map { case A => a case B => b }.sum"),
        ("val f: A => B =\n  case A => a\nf", "val f: A => B = { case A => a }; f"),
        (
            "enum E:\n  case A,\n    B\n  case C(\n    n: Int\n  )\n  def f =\n    1\ng",
            "enum E { case A, B; case C(n: Int); def f = 1 }; g",
        ),
        ("case class P(x: Int):\n  def f = x\ng", "case class P(x: Int) { def f = x }; g"),
    ]);
}

#[test]
fn clauses_and_jumps_by_indentation() {
    let braced = "for x <- xs; (a, b) <- ys; if c; z = d yield { e; f }; g";
    assert_same(&[
        ("for\n  x <- xs\n  (a, b) <- ys\n  if c\n  z = d\nyield\n  e\n  f\ng", braced),
        ("for x <- xs\n    (a, b) <- ys if c\n    z =\n      d\n  yield\n    e\n    f\ng", braced),
        ("for {\n  x <- xs\n  (a, b) <- ys\n  if c\n  z = d\n} yield {\n  e\n  f\n}\ng", braced),
        ("for (x <- xs;\n     (a, b) <- ys if c; z = d)\nyield { e; f }\ng", braced),
        ("for\n  x <- xs.map: y =>\n    y\n  z <- zs\ndo a", "for x <- xs.map(y => y); z <- zs do a"),
        ("for i <- 0\n  until n do a", "for i <- 0 until n do a"),
        ("for { i <- 0 until f\n(n) } a", "for i <- 0 until f(n) do a"),
        (
            "def f =\n  if a then return\n  b\n  return\n    c",
            "def f = { if a then { return }; b; return c }",
        ),
        ("while a do\n  break\n  (b, c)", "while a do { break; (b, c) }"),
        ("a ++\n  b\n  ++ c\n~d", "a ++ b ++ c; ~d"),
    ]);
}

#[test]
fn trailing_arguments() {
    assert_same(&[
        ("f(a): (x, y) =>\n  b\n  c\nd", "f(a)((x, y) => { b; c }); d"),
        (
            "val n = xs.map: x =>\n    a\n  .foreach: _ =>\n    b\nc",
            "val n = xs.map(x => a).foreach(_ => b); c",
        ),
        ("xs.map: x =>\n  a\n  .b", "xs.map(x => a.b)"),
        ("spawn: () =>\n  f: x =>\n    a\n  b", "spawn(() => { f(x => a); b })"),
        ("println:\n  a\n  b", "println({ a; b })"),
        ("par(f: x =>\n  a,\n  b)", "par(f(x => a), b)"),
    ]);
}

pub const SAMPLE: &str = "\
class Jar(size: Int) extends Mutable:
  private var beans = 0
  update def fill(n: Int): Unit =
    for i <- 0 until n do
      if beans < size then
        beans += 1
        println(i)
      else println(\"full\")
    println(beans)
val jar: Jar^ = Jar(3)
List(1, 2).foreach: n =>
  val cell = alloc(n)
  cell := ???
  jar.fill(read(cell))
enum Lid:
  case On , Off
  case Ajar(by: Int)
for n <- 1 to 3 if n > 1 do
  lid match
    case On | Off => break
    case Ajar(k) if k > n =>
      return s \"$k\" ++ f( _ )
jar
";

#[test]
fn formatting_leaves_the_tree_alone() {
    let each_line = |change: &dyn Fn(&str, &str) -> String| -> String {
        let split = |line| (line, str::trim_start(line));
        SAMPLE.lines().map(split).map(|(line, code)| change(&line[..line.len() - code.len()], code)).collect()
    };
    let variants = [
        SAMPLE.replace('\n', "\r\n"),
        format!("\u{feff}{SAMPLE}"),
        SAMPLE.replace("  ", "\t"),
        SAMPLE.replace("  ", " "),
        SAMPLE.replace("  ", "       "),
        each_line(&|margin, code| format!("    {}{code}\n", margin.replace("  ", "\t"))),
        each_line(&|margin, code| {
            format!("{margin}{code} // é\n\n \t\n// left\n         /* a /* b */\n*/\n")
        }),
        each_line(&|margin, code| format!("{margin}/* {} */ {code}\n", "é".repeat(code.len()))),
        each_line(&|margin, code| {
            let is_kept = code.contains("class")
                || code.contains("def")
                || code.contains("enum")
                || code.contains("case");
            format!("{}{margin}{code}\n", if is_kept { "" } else { "   /// dropped\n" })
        }) + "/// last",
    ];
    for variant in variants {
        assert_eq!(tree(&variant), tree(SAMPLE), "in:\n{variant}");
    }
}

#[test]
fn white_space_without_width_is_no_indentation() {
    for blank in ['\u{200e}', '\u{200f}', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'] {
        for lines in ["B  b;\nc", "  Bb;\nc", " B b;\nBc", "  b;B\nBBBc"] {
            let source = format!("if x then\n  a;\n{}", lines.replace('B', &blank.to_string()));
            assert_eq!(tree(&source), tree("if x then { a; b }; c"), "in {source:?}");
        }
    }
}

#[test]
fn a_line_that_a_comment_may_have_moved_is_refused_when_there_is_no_text() {
    for source in ["if x then\n  a\n/* c */ b\nd", "d\n/* c */ if x then\n  a\n  b"] {
        let errors = parse(source.parse().unwrap()).errors;
        assert_eq!(errors.len(), 1, "{source}");
        assert_eq!(
            errors[0].headline(),
            "[syntax] the layout does not show which block the statement at `b` is in"
        );
    }
    assert_eq!(parse("a\n/* c */ b\nif x then {\n  a\n/* c */ b\n}".parse().unwrap()).errors, []);
}

#[test]
fn columns_decide_when_there_is_no_text() {
    let on_the_macros_line = "        def f =\n    a\n    b\n  c";
    for (source, braced) in [(SAMPLE, SAMPLE), (on_the_macros_line, "def f = { a; b }; c")] {
        let parsed = parse(source.parse().unwrap());
        assert_eq!(parsed.errors, []);
        assert!(parsed.source.has_positions());
        assert_eq!(crate::printer::program(&parsed), tree(braced));
    }
}

#[test]
fn spans_lead_back_to_the_source() {
    let parsed = parsed("a\n  f(b) := (1, 2)");
    let span = parsed.program.statements[1].span;
    let (start, end) = (parsed.source.first(span).start(), parsed.source.last(span).end());
    assert_eq!((span.line, start.line, start.column, end.column), (2, 2, 2, 16));
    let unknown = capy_core::span::Span { first: 99, last: 99, line: 0 };
    assert_eq!(parsed.source.last(unknown).start(), proc_macro2::Span::call_site().start());
}

#[test]
fn a_very_long_line_keeps_its_layout() {
    let long = "f(\"é\", 1) /* c */ + ".repeat(100);
    assert_same(&[(&format!("def f =\n  {long}a\n  b\nc"), &format!("def f = {{ {long}a; b }}; c"))]);
}
