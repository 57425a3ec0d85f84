//! Blocks that are large, or that run for ever, get a small report.

use crate::{explain, labels};

#[test]
fn a_report_is_small_whatever_the_block() {
    let long_name = "é".repeat(5_000);
    let closures: String =
        (0..400).map(|n| format!("val a{n} = alloc(0); val f{n} = () => a{n} := 1\n")).collect();
    let blocks = [
        format!("{closures}par(f399(), f399())"),
        format!("val a = alloc(0); {}", "par(a := 1, a := 2); ".repeat(300)),
        format!("val {long_name} = alloc(0)\npar({long_name} := 1, {long_name} := 2)"),
        "var s = \"ab\"; while true do { s = s + s; println(s) }".to_owned(),
        "val a = Array.fill(1000000000000)(0)".to_owned(),
        "def deep(n: Int): Int = deep(n + 1) + 1; deep(0)".to_owned(),
        "var r = 1; def fan(): Unit = { r; par(fan(), fan()) }; fan()".to_owned(),
        "while true do spawn(() => println(1))".to_owned(),
    ];
    for block in blocks {
        let explanation = explain(&block);
        assert!(explanation.text.len() < 20_000 && explanation.svg.len() < 50_000);
        assert!(explanation.core.lines().count() <= 2_001);
        assert!(labels(&explanation.svg).iter().all(|label| label.chars().count() <= 130));
    }
}

#[test]
fn the_names_of_a_conflict_are_drawn_first() {
    let cells: String = (0..50).map(|n| format!("val a{n} = alloc(0)\n")).collect();
    let labels = labels(&explain(&format!("{cells}par(a49 := 1, a49 := 2)")).svg);
    assert!(
        labels.contains(&"val a49".to_owned()) && labels.contains(&"30 of 50 names are shown.".to_owned())
    );
}

#[test]
fn looking_for_races_among_many_threads_ends_the_run() {
    let text = explain("var r = 1; r = 2; for i <- 0 until 1000 do par(r, r)").text;
    assert!(text.ends_with("follows it no further."), "{text}");
    let text = explain("var r = 1; r = 2; for i <- 0 until 50 do par(r, r)").text;
    assert!(text.ends_with("It runs to its end."), "{text}");
}
