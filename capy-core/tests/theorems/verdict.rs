//! Puts one program before the checker and the machine.

use crate::layout;
use crate::runs::{self, Evidence};
use capy_core::diagnostic::{Code, Diagnostic};
use capy_core::machine::{Ending, Fault, Machine, Run, Search};

const SEARCHED_SCHEDULES: usize = 4;

pub enum Verdict {
    Accepted(Box<Evidence>),
    /// For what it does with capabilities. With the machine's search for a fault in it.
    Rejected {
        lines: Vec<usize>,
        search: Search,
    },
    /// For its syntax, names or shapes.
    Misshapen {
        lines: Vec<usize>,
        first: Diagnostic,
    },
}

/// An error is a violation: something that no program may bring about.
pub fn judge(source: &str) -> Result<Verdict, String> {
    let verdict = std::panic::catch_unwind(|| judge_unwinding(source));
    // Otherwise the lexer keeps the text of every program for good.
    proc_macro2::extra::invalidate_current_thread_spans();
    verdict.unwrap_or_else(|panic| {
        let message =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(format!("panic: {}", message.unwrap_or_default()))
    })
}

fn judge_unwinding(source: &str) -> Result<Verdict, String> {
    let analysis = capy_core::check(source);
    let errors: &[Diagnostic] = analysis.errors();
    if errors.is_empty() {
        return runs::hold_for(analysis.program()).map(|evidence| Verdict::Accepted(Box::new(evidence)));
    }
    if let Some(internal) = errors.iter().find(|error| error.code == Code::Internal) {
        return Err(format!("line {}: {internal}", internal.span.line));
    }
    let lines: Vec<usize> = errors.iter().map(|error| error.span.line as usize).collect();
    let is_about_shape = |error: &&Diagnostic| {
        matches!(error.code, Code::Syntax | Code::Name | Code::Type | Code::Match | Code::Limit)
    };
    if let Some(first) = errors.iter().find(is_about_shape) {
        return Ok(Verdict::Misshapen { lines, first: first.clone() });
    }
    match Machine::new(analysis.program()).with_fuel(runs::FUEL).find_fault(SEARCHED_SCHEDULES) {
        Search::Found(run) if matches!(run.ending, Ending::Fault(Fault::Stuck { .. })) => {
            Err(format!("a rejected program cannot run: {:?}", run.ending))
        }
        search => Ok(Verdict::Rejected { lines, search }),
    }
}

/// An accepted program prints the same with indentation for its braces.
pub fn means_the_same_indented(source: &str, evidence: &Evidence) -> Result<(), Violation> {
    let indented: String = layout::indented(source);
    let analysis = capy_core::check(&indented);
    let evaluate = || -> Run { Machine::new(analysis.program()).with_fuel(runs::FUEL).guarded().evaluate() };
    let problem: String = match analysis.errors().first() {
        Some(error) => format!("once indented, it gets `line {}: {error}`", error.span.line),
        None if evaluate().printed() == evidence.big_step.printed() => return Ok(()),
        None => "once indented, it prints something else".to_owned(),
    };
    Err(Violation { problem, source: indented })
}

/// `source` without these lines, which count from 1. A class goes as a whole with its first line.
pub fn without(source: &str, lines: &[usize]) -> String {
    let mut is_in_dropped_class: bool = false;
    let kept = source.lines().zip(1..).filter(|(text, number)| {
        let is_dropped: bool = is_in_dropped_class || lines.contains(number) && *text != "}";
        is_in_dropped_class =
            is_dropped && *text != "}" && (is_in_dropped_class || text.starts_with("class "));
        !is_dropped
    });
    kept.map(|(text, _)| text).collect::<Vec<&str>>().join("\n")
}

/// What the checker accepts of a program once every line that it objects to is gone. It is longer than most
/// programs that are accepted as they stand, and lies right at the edge of what the checker allows.
pub fn remainder(source: &str, mut verdict: Verdict) -> Result<Option<(String, Box<Evidence>)>, Violation> {
    let mut source: String = source.to_owned();
    loop {
        let shorter: String = match verdict {
            Verdict::Accepted(evidence) => return Ok(Some((source, evidence))),
            Verdict::Rejected { lines, .. } | Verdict::Misshapen { lines, .. } => without(&source, &lines),
        };
        if shorter.is_empty() || shorter == source {
            return Ok(None);
        }
        source = shorter;
        verdict = judge(&source).map_err(|problem| Violation { problem, source: source.clone() })?;
    }
}

#[derive(Clone, Debug)]
pub struct Violation {
    pub problem: String,
    pub source: String,
}

impl Violation {
    /// The words of the problem, without the names and numbers of this one program.
    pub fn kind(&self) -> String {
        let outside_quotes: String = self.problem.split(['`', '"']).step_by(2).collect();
        outside_quotes.chars().filter(|letter| letter.is_alphabetic()).take(150).collect()
    }

    /// Drops lines for as long as the same kind of problem remains.
    #[must_use]
    pub fn with_fewest_lines(mut self) -> Violation {
        for line in (1..=self.source.lines().count()).rev() {
            let source: String = without(&self.source, &[line]);
            if let Err(problem) = judge(&source) {
                let shorter: Violation = Violation { problem, source };
                self = if shorter.kind() == self.kind() { shorter } else { self };
            }
        }
        self
    }
}

impl std::fmt::Display for Violation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "=== {}\n{}\n", self.problem, self.source)
    }
}
