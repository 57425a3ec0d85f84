//! Counts the words of a file in parallel, in plain `HashMap`s with no `Mutex` or `RefCell` around them.
//!
//!     cargo run --release --example word_count -- README.md

use capy_runtime::capy;
use std::collections::HashMap;
use std::path::PathBuf;
use std::process::ExitCode;
use unicode_segmentation::UnicodeSegmentation;

type Counts = HashMap<String, i64>;

fn tally(counts: &mut Counts, line: &str) {
    line.unicode_words().for_each(|word| *counts.entry(word.to_lowercase()).or_default() += 1);
}

fn absorb(into: &mut Counts, from: Counts) {
    from.into_iter().for_each(|(word, count)| *into.entry(word).or_default() += count);
}

capy! {
    extern type Table = { Counts }
    extern def empty(): Table^{fresh} = { Counts::new() }
    extern def tally(counts: Table^, line: String): Unit
    extern def absorb(into: Table^, consume from: Table^): Unit

    pub def count_words(lines: Array[String]): Table^{fresh} =
        def range(from: Int, to: Int): Table^{fresh} =
            if to - from <= 256 then
                val counts = empty()
                for i <- from until to do tally(counts, lines(i))
                counts
            else
                val middle = (from + to) / 2
                val (first, second) = join(range(from, middle), range(middle, to))
                absorb(first, second)
                first
        range(0, lines.size)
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
    let mut counts: Vec<(String, i64)> = count_words(&lines).into_iter().collect();
    counts.sort_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));

    println!("{} words, {} distinct", counts.iter().map(|(_, count)| count).sum::<i64>(), counts.len());
    for (word, count) in counts.iter().take(10) {
        println!("{count:>8} {word}");
    }
    ExitCode::SUCCESS
}
