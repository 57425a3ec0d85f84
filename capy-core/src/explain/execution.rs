//! Runs the block on the reference machine: once if it is accepted, and in search of a fault if not.
//! If its threads talk, one run is not all that can happen, so other schedules are tried too.

use super::schedules;
use super::text::{clip, count};
use super::timeline::Timeline;
use crate::calculus::Program;
use crate::diagnostic::Code;
use crate::machine::{Action, Ending, Fault, Machine, Run, Schedule, Search};

/// The fuel of one run, and how many runs of that length a search may make. All of it is spent inside the
/// compiler, unoptimised.
const BUDGETS: [(usize, usize); 3] = [(300, 200), (3_000, 20), (20_000, 2)];
const VISITS_PER_STEP: usize = 5;

pub fn section(program: &Program, codes: &[Code]) -> String {
    let is_meaningless = |code: &&Code| -> bool {
        matches!(code, Code::Syntax | Code::Name | Code::Type | Code::Match | Code::Limit | Code::Internal)
    };
    if let Some(code) = codes.iter().find(is_meaningless) {
        return format!("Not run: the [{code}] error must be fixed first.");
    }
    if program.exports.is_some() {
        return "Not run: this block only defines items. Drop `pub` and add a call to see it run.".to_owned();
    }
    let (run, machine, schedules) = run_in_turns(program);
    match &run.ending {
        Ending::Fault(_) | Ending::NotRunnable => goes_wrong(&run, codes),
        _ if codes.is_empty() && machine.talks() && run.threads.len() > 1 => {
            let (results, deadlock): (String, Option<Run>) =
                schedules::section(|fuel| limited(program, fuel));
            format!("{}\n\n{results}", one_run(deadlock.as_ref().unwrap_or(&run)))
        }
        _ if codes.is_empty() => one_run(&run),
        _ => match machine.find_fault(schedules) {
            Search::Found(run) => goes_wrong(&run, codes),
            Search::NotRunnable => not_runnable(codes),
            Search::Nothing { .. } if matches!(run.ending, Ending::Deadlock(_)) => one_run(&run),
            Search::Nothing { schedules, complete } => nothing_found(schedules, complete, codes),
        },
    }
}

fn limited(program: &Program, fuel: usize) -> Machine<'_> {
    Machine::new(program).with_fuel(fuel).with_visits(VISITS_PER_STEP * fuel)
}

/// A run in which the threads take turns, with the least budget that sees it end.
fn run_in_turns(program: &Program) -> (Run, Machine<'_>, usize) {
    let attempt = |(fuel, schedules): (usize, usize)| {
        let machine: Machine<'_> = limited(program, fuel);
        (machine.run(&Schedule::Chosen((0..fuel).collect())), machine, schedules)
    };
    let [smaller @ .., largest] = BUDGETS;
    let ended = smaller.into_iter().map(attempt).find(|(run, ..)| run.ending != Ending::OutOfFuel);
    ended.unwrap_or_else(|| attempt(largest))
}

fn one_run(run: &Run) -> String {
    let title: &str = if run.threads.len() > 1 { "One way that it runs" } else { "How it runs" };
    let ending: String = match &run.ending {
        Ending::Deadlock(waits) => return schedules::deadlock(run, waits),
        Ending::Value(value) if value == "()" => "It runs to its end.".to_owned(),
        Ending::Value(value) => format!("Its value is {}.", clip(value, 200).replace(char::is_control, " ")),
        Ending::Panic(panic) => format!(
            "It panics on line {}: {}.",
            panic.span.line,
            clip(&panic.reason, 200).replace(char::is_control, " ")
        ),
        _ => "It goes on, but `explain!` follows it no further.".to_owned(),
    };
    format!("{title}:\n{}{ending}", Timeline::of(run).draw(&[], &[]))
}

fn not_runnable(codes: &[Code]) -> String {
    let or_hole: &str =
        if codes.is_empty() { "" } else { ", or code that an error above leaves without meaning" };
    format!("Not run: it needs an `extern`, which only the compiled program has{or_hole}.")
}

fn nothing_found(schedules: usize, complete: bool, codes: &[Code]) -> String {
    let search: String = match (complete, schedules) {
        (true, 1) => "Nothing goes wrong in its one schedule.".to_owned(),
        (true, _) => format!("Nothing goes wrong in any of its {schedules} schedules."),
        (false, _) => {
            format!(
                "No schedule that goes wrong was found within the limit ({} tried).",
                count(schedules, "schedule")
            )
        }
    };
    let allowed: &str = match codes.first() {
        Some(Code::Separation) => ": a function may use its arguments in parallel, and either branch may run",
        Some(Code::Consumed | Code::NotOwned) => ": what is consumed may be freed, or sent to another thread",
        _ => "",
    };
    format!("{search}\nThe checker goes by what the types allow{allowed}.")
}

fn goes_wrong(run: &Run, codes: &[Code]) -> String {
    let timeline: Timeline<'_> = Timeline::of(run);
    let deed = |event: usize| -> String {
        let verb: &str = match run.events[event].action {
            Action::Write(..) => "writes",
            Action::Free(_) => "frees",
            Action::Freeze(_) => "freezes",
            _ => "reads",
        };
        let (thread, place) = (timeline.thread_name(run.events[event].thread), timeline.place(event));
        format!("{thread} {verb} `{place}` (line {})", run.events[event].span.line)
    };
    let (marks, moral): (Vec<(usize, &str)>, String) = match run.ending {
        Ending::Fault(Fault::Race { first, second }) => (
            vec![(first, "this"), (second, "races with this")],
            format!("Data race: {} and {}, and nothing orders the two.", deed(first), deed(second)),
        ),
        Ending::Fault(Fault::UseAfterFree { freed, access }) => (
            vec![(freed, "freed here"), (access, "used here")],
            format!("Use after free: {}, and then {}.", deed(freed), deed(access)),
        ),
        Ending::Fault(Fault::WriteAfterFreeze { frozen, access }) => (
            vec![(frozen, "frozen here"), (access, "changed here")],
            format!("A frozen value changes: {}, and then {}.", deed(frozen), deed(access)),
        ),
        Ending::Fault(Fault::WriteThroughReader { access }) => (
            vec![(access, "only reading is allowed")],
            format!("A promise is broken: {} through a read-only reference.", deed(access)),
        ),
        Ending::Fault(Fault::ForeignNode { access, arena }) => (
            vec![(access, "through another owner")],
            format!("A node has the wrong owner: {} through `{}`.", deed(access), timeline.resource(arena)),
        ),
        Ending::Fault(Fault::Stuck { span, .. } | Fault::Guard { span, .. }) => {
            return format!("Not run: the code on line {} has no meaning as it stands.", span.line);
        }
        _ => return not_runnable(codes),
    };
    format!("How it would go wrong:\n{}{moral}", timeline.draw(&marks, &[]))
}
