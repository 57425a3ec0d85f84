//! Searches the schedules of an accepted block that talks, for its different results and for a deadlock.

use super::text::{clip, count, left_out};
use super::timeline::Timeline;
use crate::machine::{Awaited, Ending, Machine, Origin, Run, Schedule, Wait};

/// The fuel of one run, and how many runs of that length the search may make.
const BUDGETS: [(usize, usize); 3] = [(300, 400), (3_000, 80), (20_000, 8)];
const RESULTS: usize = 6;
const WAITS: usize = 8;
const WIDTH: usize = 80;

#[derive(Default)]
struct Findings {
    /// How the runs ended and what they printed, each once.
    results: Vec<(Ending, String)>,
    /// The shortest run that deadlocks.
    deadlock: Option<Run>,
    schedules: usize,
    /// How many of them ran out of fuel.
    cut_short: usize,
    is_complete: bool,
}

impl Findings {
    fn add(&mut self, run: Run) {
        self.schedules += 1;
        match run.ending {
            Ending::Deadlock(_) => {
                if self.deadlock.as_ref().is_none_or(|known| run.events.len() < known.events.len()) {
                    self.deadlock = Some(run);
                }
            }
            Ending::Value(_) | Ending::Panic(_) => {
                let result: (Ending, String) = (run.ending.clone(), run.printed());
                if !self.results.contains(&result) {
                    self.results.push(result);
                }
            }
            _ => self.cut_short += 1,
        }
    }
}

/// Tries every schedule if there are few. Otherwise it adds one in turns, and then random ones,
/// since depth-first order varies only the last choices. Unless it `may_cut`, it gives up on a run out of fuel.
fn search(machine: Machine<'_>, (fuel, limit): (usize, usize), may_cut: bool) -> Option<Findings> {
    let mut findings: Findings = Findings::default();
    let others = std::iter::once(Schedule::Chosen((0..fuel).collect())).chain((0..).map(Schedule::Seeded));
    let in_order = machine.interleavings().take(limit / 2).map(|run| (run, true));
    for (run, is_in_order) in
        in_order.chain(others.map(|schedule| (machine.run(&schedule), false))).take(limit)
    {
        let is_last: bool = is_in_order && run.choices.iter().all(|choice| choice.taken + 1 == choice.among);
        findings.add(run);
        if findings.cut_short > 0 && !may_cut {
            return None;
        }
        if is_last {
            findings.is_complete = findings.cut_short == 0;
            break;
        }
    }
    Some(findings)
}

/// What the search found, and a run that deadlocks. `limited` gives a machine its fuel.
pub fn section<'p>(limited: impl Fn(usize) -> Machine<'p>) -> (String, Option<Run>) {
    let attempt = |(at, budget): (usize, (usize, usize))| {
        search(limited(budget.0).coarse(), budget, at + 1 == BUDGETS.len())
    };
    let findings: Findings = BUDGETS.into_iter().enumerate().find_map(attempt).unwrap_or_default();
    let scope: String = match (findings.is_complete, findings.schedules) {
        (true, 1) => "Its threads can talk in only one order".to_owned(),
        (true, all) => format!("Its threads can talk in {all} orders"),
        (false, some) => format!("The search tried {} in which its threads can talk", count(some, "order")),
    };
    let verdict: &str = match (&findings.deadlock, findings.is_complete) {
        (Some(_), _) if findings.results.is_empty() => "",
        (Some(_), _) => ". Some deadlock, and some end",
        (None, true) => ", with no deadlock",
        (None, false) => ", and found no deadlock",
    };
    let mut lines: Vec<String> = vec![match findings.results.len() {
        0 => format!("{scope}{verdict}. None was seen to end."),
        1 => format!("{scope}{verdict}. The one result:"),
        different => format!("{scope}{verdict}. The {different} different results:"),
    }];
    lines.extend(
        findings
            .results
            .iter()
            .take(RESULTS)
            .map(|(ending, printed)| format!("  {}", result(ending, printed))),
    );
    lines.extend(left_out(findings.results.len(), RESULTS, "result").map(|rest| format!("  {rest}")));
    if findings.cut_short > 0 {
        lines.push(format!("`explain!` did not follow {} to the end.", count(findings.cut_short, "run")));
    }
    (lines.join("\n"), findings.deadlock)
}

fn result(ending: &Ending, printed: &str) -> String {
    let line = |text: &str| clip(text, WIDTH).replace(char::is_control, " ");
    let end: String = match ending {
        Ending::Panic(panic) => format!("panics on line {}: {}", panic.span.line, line(&panic.reason)),
        Ending::Value(value) if value != "()" => format!("has the value {}", line(value)),
        _ => "ends".to_owned(),
    };
    match printed.strip_suffix('\n').unwrap_or(printed) {
        "" => format!("it {end}"),
        text => format!("it prints {:?} and {end}", clip(text, WIDTH)),
    }
}

/// The schedule of a run that ends in `waits`, and who waits for whom.
pub fn deadlock(run: &Run, waits: &[Wait]) -> String {
    let timeline: Timeline<'_> = Timeline::of(run);
    // That a `par` waits for its sides goes without saying, unless its thread holds a lock meanwhile.
    let holds = |thread: usize| {
        waits.iter().any(|wait| matches!(wait.awaited, Awaited::Lock { holder, .. } if holder == thread))
    };
    let is_telling = |wait: &&Wait| match wait.awaited {
        Awaited::End(other) => matches!(run.threads[other].origin, Origin::Spawn(_)) || holds(wait.thread),
        _ => true,
    };
    let waits: Vec<Wait> = waits.iter().filter(is_telling).copied().collect();
    let shown: &[Wait] = &waits[..waits.len().min(WAITS)];
    let sentence = |wait: &Wait| -> String {
        let what: String = match wait.awaited {
            Awaited::Lock { mutex, holder } => {
                format!(
                    "for `{}`, which {} has locked",
                    timeline.resource(mutex),
                    timeline.thread_name(holder)
                )
            }
            Awaited::Message(channel) => format!("for a message on `{}`", timeline.resource(channel)),
            Awaited::Room(channel) => format!("for a `receive` on `{}`", timeline.resource(channel)),
            Awaited::End(other) => format!("for {} to end", timeline.thread_name(other)),
        };
        format!("  {} waits {what} (line {})", timeline.thread_name(wait.thread), wait.span.line)
    };
    let mut lines: Vec<String> = shown.iter().map(sentence).collect();
    lines.extend(left_out(waits.len(), WAITS, "wait").map(|rest| format!("  {rest}")));
    format!(
        "How it can deadlock:\n{}Deadlock: no thread can go on.\n{}",
        timeline.draw(&[], shown),
        lines.join("\n")
    )
}
