//! Where generated code reads ahead or skips a temporary, and where it must not.

use crate::support::panic_of;
use capy_runtime::capy;

#[test]
fn a_loop_sees_a_row_that_it_replaces() {
    let seen = capy! {
        val grid = Array.tabulate(2)(y => Array(y))
        val seen = Buffer[Int]()
        def renew(value: Int): Int = { grid(0) = Array(value); 2 }
        for x <- 1 until 3 do { seen.push(grid(0)(0)); grid(0) = Array(10 * x) }
        for x <- 0 until 2 do { seen.push(grid(0)(0)); grid.swap(0, 1) }
        for x <- 0 until 2 do { seen.push(grid(0)(0)); renew(30) }
        for x <- 0 until renew(40) do seen.push(grid(0)(0))
        for x <- 0 until 2 do { seen.push(grid(0)(0)); par(renew(50), ()) }
        for x <- 0 until 2 do { seen.push(grid(0)(0)); grid(0)(0) += 1 }
        val rows = Buffer[own Array[Int]]()
        for x <- 0 until 2 do { rows.push(Array(60)); seen.push(rows(0)(0)) }
        seen.mkString(" ")
    };
    assert_eq!(seen, "0 10 20 1 20 30 40 40 40 50 50 51 60 60");
}

#[test]
fn a_row_is_read_ahead_only_at_an_index_that_stays() {
    let seen = capy! {
        class Board:
            val cells = Array.tabulate(3, 2)((y, x) => 10 * y + x)
        val (board, seen) = (Board(), Buffer[Int]())
        for y <- 1 until 3; x <- 0 until 2 do seen.push(board.cells(y - 1)(x) + board.cells(x + 1)(0))
        var at = 0
        while at < 3 do { seen.push(board.cells(at)(1)); at += 1 }
        seen.mkString(" ")
    };
    assert_eq!(seen, "10 21 20 31 1 11 21");
}

#[test]
fn a_missing_row_panics_only_where_it_is_used() {
    capy! {
        pub def above(y: Int, rounds: Int, from: Int): Int =
            val grid = Array.fill(2, 2)(1)
            var total = 0
            for x <- 0 until rounds do
                if x >= from then total += grid(y - 1)(x)
            total
    }
    let line: u32 = line!() - 3;
    assert_eq!([above(1, 2, 0), above(0, 0, 0), above(0, 2, 2), above(i64::MIN, 2, 2)], [2, 0, 0, 0]);
    assert_eq!(panic_of(|| above(0, 2, 1)), (line, "index -1 is out of bounds for size 2".to_owned()));
}

#[test]
fn each_piece_of_a_sum_is_read_in_its_turn() {
    let (kept, text) = capy! {
        var word = "a word that is not short"
        def change(): String = { word = "é" * 9; "!" }
        var text = "<" + word + change() + word + ">"
        val kept = text
        text += "[" + text.size + text + "]"
        text += word + { text = ""; "." } + text
        (kept, text)
    };
    assert_eq!(kept, "<a word that is not short!ééééééééé>");
    assert_eq!(text, format!("{kept}[36{kept}]ééééééééé."));
}

#[test]
fn a_sum_is_the_same_key_however_it_was_made() {
    capy! {
        pub def is_found(a: String, b: String, c: String, whole: String): Bool = Set(whole).contains(a + b + c)
    }
    let text: &str = "abcdefghijklmnopqrst";
    for size in 2..text.len() {
        assert!(is_found(&text[..1], &text[1..size / 2], &text[size / 2..size], &text[..size]), "{size}");
    }
}

#[test]
fn rust_takes_a_string_without_harming_its_sharers() {
    capy! {
        pub class Log:
            var text: String = "a line that is not short"
            update def add(line: String): String = { text += line; text }
    }
    let mut log: Log = Log::new();
    log.add(", one").make_ascii_uppercase();
    assert_eq!(log.add(", two"), "a line that is not short, one, two");
}

#[test]
fn integers_of_every_length_print() {
    capy! {
        pub def shown(number: Int): String = number.toString
    }
    let powers = (0..19).flat_map(|power| [-1, 0, 1].map(|step| 10_i64.pow(power) + step));
    for number in (0..10_000).map(|four| four * 10_001).chain(powers).flat_map(|number| [number, -number]) {
        assert_eq!(shown(number), number.to_string());
    }
}
