use crate::{explain, labels};
use capy_core::explain::block;
use insta::assert_snapshot;

fn last_lines(source: &str, count: usize) -> String {
    let text = explain(source).text;
    let lines: Vec<&str> = text.lines().collect();
    lines[lines.len() - count..].join("\n")
}

#[test]
fn an_accepted_block_shows_its_types_and_an_interleaved_run() {
    let source = "\
var a = 1
val b = alloc(2)
val view: Ref[Int] = b
def bump(cell: Ref[Int]^, by: Ref[Int]): Unit = cell := read(cell) + read(by)
def counter(): () => Int = { var n = 0; () => { n += 1; n } }
val next = counter()
val 表 = freeze(Array(\"一\\n\"))
val release = () => dealloc(b)
par(a *= 10, par(bump(b, alloc(5)), next()))
spawn(() => println(表(0))).join()
release()
a";
    assert_snapshot!(explain(source).text);
}

#[test]
fn independent_errors_stand_under_their_lines() {
    let source = "\u{feff}\tlet x = 1\r\n\tval 名前: Int = \"日本語\"\r\n\tval total = 1; println(totl)\r\n";
    assert_snapshot!(explain(source).text);
}

#[test]
fn without_a_file_the_tokens_are_laid_out() {
    let analysis = capy_core::analyze("val r = alloc(1)\n\ndealloc(r);   r := 2 // gone".parse().unwrap());
    let text = block(&analysis, analysis.errors()).text;
    assert!(text.contains("3 | dealloc(r); r := 2\n  |             ^\n"), "{text}");
}

#[test]
fn a_long_run_keeps_the_accesses_of_its_fault() {
    let source = "\
var n = 0
val cell = alloc(0)
for i <- 0 until 30 do n += 1
dealloc(cell)
for i <- 0 until 30 do n += 1
read(cell)";
    assert_snapshot!(explain(source).text);
}

#[test]
fn a_write_after_a_freeze_is_a_fault() {
    assert_eq!(
        last_lines("val a = Array(1)\nval frozen = freeze(a)\na(0) = 2", 1),
        "A frozen value changes: main freezes `a` (line 2), and then main writes `a(0)` (line 3)."
    );
}

#[test]
fn each_other_ending_is_stated() {
    let endings = [
        ("", 1, "It runs to its end."),
        ("val a = Array(1)\na(3)", 1, "It panics on line 2: index out of bounds."),
        ("while true do ()", 1, "It goes on, but"),
        ("extern val n: Int\nn + 1", 1, "Not run: it needs an `extern`"),
        ("pub def one(): Int = 1", 1, "Not run: this block only defines items."),
        ("val x = (", 1, "Not run: the [syntax] error"),
        (
            "def f(a: Ref[Int]^, b: Ref[Int]^) = (); val r = alloc(1); f(r, r)",
            2,
            "Nothing goes wrong in its one",
        ),
        (
            "var x = 0; par(if false then x = 1 else println(1), println(x))",
            2,
            "Nothing goes wrong in any of its 3",
        ),
        (
            "var x = 0; while true do (); par(x = 1, x = 2)",
            2,
            "No schedule that goes wrong was found within the limit",
        ),
    ];
    for (source, lines, start) in endings {
        let ending = last_lines(source, lines);
        assert!(ending.starts_with(start), "{source}: {ending}");
    }
}

#[test]
fn every_sample_program_has_a_report_that_agrees_with_the_checker() {
    let programs = crate::rule_files::all().into_iter().map(|(_, source)| source);
    for source in programs.flat_map(|source| [crate::rule_files::blanked(&source, 0), source]) {
        let codes: Vec<_> = capy_core::check(&source).errors().iter().map(|error| error.code).collect();
        let explanation = explain(&source);
        assert_eq!(explanation.codes, codes);
        assert!(explanation.text.starts_with(&labels(&explanation.svg)[0]));
    }
}
