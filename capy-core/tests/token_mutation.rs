//! Damages the rule tests a token at a time. Whatever comes of it gets a verdict: no panic and no `internal` error.

#[path = "rules/files.rs"]
mod rule_files;

use capy_core::diagnostic::Code;
use capy_core::machine::{Ending, Machine, Schedule};
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

/// Words and single other characters; white space is one token too.
fn tokens(source: &str) -> Vec<&str> {
    let is_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii();
    let runs = source.as_bytes().chunk_by(|a, b| (is_word(*a) && is_word(*b)) || (*a == b' ' && *b == b' '));
    runs.map(|run| str::from_utf8(run).unwrap()).collect()
}

/// The start of `seed`, without all but one of its rejected lines, and with a token or two changed.
fn mutant(seed: &str, random: &mut TestRng) -> String {
    let (length, spared) =
        (random.random_range(3..=seed.lines().count()), random.random_range(0..seed.lines().count()));
    let valid = rule_files::blanked(seed, spared);
    let source = valid
        .lines()
        .take(length)
        .map(|line| line.split("//").next().unwrap())
        .collect::<Vec<_>>()
        .join("\n");
    let mut tokens = tokens(&source);
    for _ in 0..random.random_range(1..=2) {
        if tokens.is_empty() {
            break;
        }
        let (at, other) = (random.random_range(0..tokens.len()), random.random_range(0..tokens.len()));
        let is_word = |token: &str| token.starts_with(char::is_alphabetic);
        let next_word = |from: usize| (from..tokens.len()).find(|at| is_word(tokens[*at])).unwrap_or(from);
        match random.random_range(0..8) {
            0 => drop(tokens.remove(at)),
            1 => tokens.insert(at, tokens[other]),
            2 => tokens.swap(at, other),
            // A name for a nearby one keeps the syntax, and so reaches the checkers.
            _ => {
                let (at, near) = (next_word(at), next_word(at.saturating_sub(other % 60)));
                tokens[at] = tokens[near];
            }
        }
    }
    tokens.concat() + "\n()"
}

#[test]
fn damaged_programs_get_a_verdict() {
    let count = std::env::var("CAPY_MUTANTS").map_or(1_000, |count| count.parse().unwrap());
    let (seeds, mut random) = (rule_files::all(), TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let mut accepted = 0;
    for round in 0..count {
        let source = mutant(&seeds[round % seeds.len()].1, &mut random);
        let analysis = std::panic::catch_unwind(|| capy_core::check(&source))
            .unwrap_or_else(|_| panic!("panics on:\n{source}"));
        assert!(
            analysis.errors().iter().all(|error| error.code != Code::Internal),
            "{}\n{source}",
            analysis.errors()[0]
        );
        if analysis.errors().is_empty() {
            accepted += 1;
            let ending =
                Machine::new(analysis.program()).with_fuel(5_000).guarded().run(&Schedule::default()).ending;
            assert!(!matches!(ending, Ending::Fault(_)), "{ending:?}\n{source}");
        }
    }
    assert!((count / 20..count / 2).contains(&accepted), "{accepted} of {count} are accepted");
}
