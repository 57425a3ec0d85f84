//! Loops, ranges, jumps, `_` and interpolation.

use crate::{assert_trees, parsed};
use capy_core::syntax::ast::{ExprKind, Piece, StatementKind};

#[test]
fn loops() {
    assert_trees(&[
        (
            "for a <- 1 to 3; b <- a to 3 if a != b yield (a, b)",
            "(for a <- (1 to 3); b <- (a to 3); if (a NotEqual b) yield (a, b))",
        ),
        ("for (a, b) <- ps if (a) if b do c", "(for (a, b) <- ps; if a; if b do c)"),
        ("for ((a, b) <- ps; c = a) d", "(for (a, b) <- ps; c = a do d)"),
        ("for { x <- xs; if c } yield x", "(for x <- xs; if c yield x)"),
        ("for x <- xs.map { y => y } do a", "(for x <- xs.map(((y) => y)) do a)"),
        ("for x <- xs yield for y <- x yield y", "(for x <- xs yield (for y <- x yield y))"),
        ("f(for x <- xs yield x, 1)", "f((for x <- xs yield x), 1)"),
        ("for x <- o match { case A => xs } do a", "(for x <- (o match {case #A => xs}) do a)"),
    ]);
}

#[test]
fn ranges() {
    assert_trees(&[
        ("(10 to 1 by -3).sum; (a until b) by 2", "(10 to 1 by -3).sum; (a until b by 2)"),
        (
            "val r = a + 1 until b << 1 by c * 2",
            "val r = ((a Add 1) until (b ShiftLeft 1) by (c Multiply 2))",
        ),
        ("if c then a else 1 until n", "(if c then a else (1 until n))"),
        ("for i <- if c then 0 else 1 until n do a", "(for i <- ((if c then 0 else 1) until n) do a)"),
        (
            "for i <- if c then 0 until 1 else 1 until n do a",
            "(for i <- (if c then (0 until 1) else (1 until n)) do a)",
        ),
        ("for i <- 0 until if c then 1 else n do a", "(for i <- (0 until (if c then 1 else n)) do a)"),
        ("for i <- 0 until n by 2 do a", "(for i <- (0 until n by 2) do a)"),
    ]);
}

#[test]
fn jumps() {
    assert_trees(&[
        (
            "return; return -1; return (a) + 1; return (a, b)",
            "(RETURN); (RETURN -1); (RETURN (a Add 1)); (RETURN (a, b))",
        ),
        ("if a then return else break", "(if a then (RETURN) else BREAK)"),
        ("if (a) continue; par(return 1, ())", "(if a then CONTINUE); par((RETURN 1), ())"),
        ("a || return if b then c else d", "(a Or (RETURN (if b then c else d)))"),
    ]);
}

#[test]
fn placeholders() {
    assert_trees(&[
        ("f(_ + _, _.size)", "f(((_$1, _$2) => (_$1 Add _$2)), ((_$1) => _$1.size))"),
        ("xs.map(f(_, 1))", "xs.map(((_$1) => f(_$1, 1)))"),
        ("f(_ + g(_ * 2))", "f(((_$1) => (_$1 Add g(((_$2) => (_$2 Multiply 2))))))"),
        ("val f = (_: Int) + (_)", "val f = ((_$1: Int, _$2) => (_$1 Add _$2))"),
        ("f { n += _ }; f(-_._1)", "f(((_$1) => (n Add= _$1))); f(((_$1) => (Negate _$1._1)))"),
        ("f(if _ then a else b)", "f(((_$1) => (if _$1 then a else b)))"),
        ("f(_ match { case _ => 1 })", "f(((_$1) => (_$1 match {case _ => 1})))"),
        ("f(_ => 1, (_, _: T) => 2)", "f(((_) => 1), ((_, _: T) => 2))"),
    ]);
}

#[test]
fn interpolation() {
    assert_trees(&[
        (r#"s "a $b.c ${c + 1}$$ 5%d\n".size"#, r#"<"a " $b ".c " $(c Add 1) "$ 5%d\n">.size"#),
        (r#"s ""; s "$größe€$this""#, r#"<>; <$größe "€" $this>"#),
        (r#"s "${m(\"}\") + '}'} ${val a = 1; a}""#, r#"<$(m("}") Add '}') " " ${val a = 1; a}>"#),
        (r##"s r#"${xs.map(x => s "[$x]")}\"#"##, r#"<$xs.map(((x) => <"[" $x "]">)) "\\">"#),
        (r#"f "$x%.3f $y%+08d%%$z%-5s%n$w%% $v""#, r#"<$x%.3f " " $y%+08d "%" $z%-5s "\n" $w "% " $v>"#),
        ("s \"${if a then\n  b\n  c\nelse d}\"", "<$(if a then {b; c} else d)>"),
        ("s\n\"a\"; f(\"$a\")", "s; \"a\"; f(\"$a\")"),
    ]);
}

#[test]
fn what_is_in_a_string_has_its_span() {
    let parsed = parsed("a\ns \"$b${c.d(1)}\"");
    let statement = &parsed.program.statements[1];
    let StatementKind::Expr(expr) = &statement.kind else { panic!("no expression") };
    let ExprKind::Interpolate(pieces) = &expr.kind else { panic!("no interpolation") };
    assert_eq!(pieces.len(), 2);
    for piece in pieces {
        let Piece::Value(value, None) = piece else { panic!("no value") };
        assert_eq!((value.span.first, value.span.last, value.span.line), (2, 2, 2));
    }
}
