//! Each fault that a generated program has found, at its smallest.

use crate::differential::Case;
use crate::verdict::{Verdict, judge};

/// Programs, each under a line `=== accepted: why` or `=== rejected: why`.
const PROGRAMS: &str = include_str!("regressions.txt");

fn programs(verdict: &str) -> impl Iterator<Item = (&'static str, &'static str)> {
    let entries = PROGRAMS.split("=== ").filter_map(|entry| entry.split_once('\n'));
    entries.filter(move |(title, _)| title.starts_with(verdict))
}

/// The differential test compiles these too.
pub fn accepted() -> Vec<Case> {
    let case = |(title, source): (&str, &str)| match judge(source) {
        Ok(Verdict::Accepted(evidence)) => {
            Case { source: source.to_owned(), has_one_output: !evidence.talks, run: evidence.big_step }
        }
        Ok(_) => panic!("should be {title}"),
        Err(problem) => panic!("{title}: {problem}"),
    };
    programs("accepted").map(case).collect()
}

#[test]
fn old_faults_stay_fixed() {
    for (title, source) in programs("rejected") {
        let verdict: Verdict = judge(source).unwrap_or_else(|problem| panic!("{title}: {problem}"));
        assert!(!matches!(verdict, Verdict::Accepted(_)), "should be {title}");
    }
    let count: usize = accepted().len() + programs("rejected").count();
    assert_eq!(count, programs("").count(), "each title starts with its verdict");
}
