//! Counts the words of a file in parallel. Each part fills a `Map` of its own, so none needs a lock.
//!
//!     cargo run --release --example word_count -- README.md

use capy_runtime::capy;
use std::path::PathBuf;
use std::process::ExitCode;
use unicode_segmentation::UnicodeSegmentation;

fn words(line: &str) -> Vec<String> {
    line.unicode_words().map(str::to_lowercase).collect()
}

capy! {
    extern def words(line: String): List[String]

    def tally(lines: Array[String], from: Int, to: Int): Map[String, Int]^ =
        if to - from <= 256 then
            val counts = Map[String, Int]()
            for i <- from until to; word <- words(lines(i)) do counts(word) = counts.getOrElse(word, 0) + 1
            counts
        else
            val middle = (from + to) / 2
            val (first, second) = join(tally(lines, from, middle), tally(lines, middle, to))
            for (word, count) <- second do first(word) = first.getOrElse(word, 0) + count
            first

    /// Each word with its count, the commonest first.
    pub def count_words(lines: Array[String]): List[(String, Int)] =
        tally(lines, 0, lines.size).toList.sortBy((word, count) => (-count, word))
}

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1).map(PathBuf::from) else {
        eprintln!("usage: word_count FILE");
        return ExitCode::from(2);
    };
    let text: String = match std::fs::read_to_string(&path) {
        Ok(text) => text,
        Err(cause) => {
            eprintln!("word_count: cannot read {} as UTF-8 text: {cause}", path.display());
            return ExitCode::FAILURE;
        }
    };
    let lines: Vec<String> = text.lines().map(str::to_owned).collect();
    let counts: Vec<(String, i64)> = count_words(&lines);

    println!("{} words, {} distinct", counts.iter().map(|(_, count)| count).sum::<i64>(), counts.len());
    for (word, count) in counts.iter().take(10) {
        println!("{count:>8} {word}");
    }
    ExitCode::SUCCESS
}
