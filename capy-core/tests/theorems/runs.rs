//! The paper's theorems, as checks on the runs of one accepted program.

use capy_core::calculus::Program;
use capy_core::machine::{Action, Ending, Event, Machine, Origin, Run, Schedule};

pub const FUEL: usize = 20_000;
const INTERLEAVINGS: usize = 24;
const SEEDS: u64 = 3;

/// What was seen of a program that broke no theorem.
pub struct Evidence {
    pub big_step: Run,
    pub schedules: usize,
    /// Whether those were all of its schedules.
    pub is_exhaustive: bool,
}

/// Safety, separation and immutability are the faults of a guarded machine. Standardization and confluence
/// say that every schedule does what big-step evaluation does.
pub fn hold_for(program: &Program) -> Result<Evidence, String> {
    let machine: Machine<'_> = Machine::new(program).with_fuel(FUEL).guarded();
    let mut evidence: Evidence =
        Evidence { big_step: machine.evaluate(), schedules: 0, is_exhaustive: false };
    is_safe(&evidence.big_step)?;
    if evidence.big_step.ending == Ending::OutOfFuel {
        return Ok(evidence);
    }
    let expected: Vec<String> = behaviour(&evidence.big_step);
    let agrees = |run: Run| -> Result<(), String> {
        is_safe(&run)?;
        let actual: Vec<String> = behaviour(&run);
        match expected.iter().zip(&actual).find(|(expected, actual)| expected != actual) {
            Some((expected, actual)) if run.ending != Ending::OutOfFuel => {
                Err(format!("disagreement: big-step has {expected}, but {:?} has {actual}", run.schedule()))
            }
            _ => Ok(()),
        }
    };
    let mut interleavings = machine.interleavings().peekable();
    for run in interleavings.by_ref().take(INTERLEAVINGS) {
        evidence.schedules += 1;
        agrees(run)?;
    }
    evidence.is_exhaustive = interleavings.peek().is_none();
    // Depth-first order varies only the last choices, so a larger program gets random schedules too.
    for seed in (0..SEEDS).filter(|_| !evidence.is_exhaustive) {
        evidence.schedules += 1;
        agrees(machine.run(&Schedule::Seeded(seed)))?;
    }
    Ok(evidence)
}

fn is_safe(run: &Run) -> Result<(), String> {
    match &run.ending {
        Ending::Fault(fault) => {
            Err(format!("fault: {fault:?} under {:?}, after {:?}", run.schedule(), run.events.last()))
        }
        Ending::NotRunnable => Err("fault: not runnable".to_owned()),
        Ending::Value(_) | Ending::Panic(_) | Ending::OutOfFuel => Ok(()),
    }
}

/// The ending, each thread's own trace and the final heap, in names that no schedule affects:
/// a thread or a resource goes by the thread that made it and its place in that thread's trace.
fn behaviour(run: &Run) -> Vec<String> {
    let mut threads: Vec<(Vec<usize>, Vec<&Event>)> = vec![Default::default(); run.threads.len()];
    let mut resources: Vec<(Vec<usize>, usize)> = Vec::new();
    for event in &run.events {
        let (name, trace) = &threads[event.thread];
        let here = || -> Vec<usize> { [name.as_slice(), &[trace.len()]].concat() };
        match event.action {
            Action::Fork(child) => threads[child].0 = here(),
            Action::Alloc(location) => resources.push((here(), location.resource)),
            _ => {}
        }
        threads[event.thread].1.push(event);
    }
    let rename = |event: &&Event| -> String {
        let mut action: Action = event.action.clone();
        let subject: &[usize] = match &mut action {
            Action::Fork(thread) | Action::Join(thread) => &threads[std::mem::take(thread)].0,
            Action::Alloc(at) | Action::Free(at) | Action::Read(at, _) | Action::Write(at, _) => {
                &resources[std::mem::take(&mut at.resource)].0
            }
            // One `freeze` takes its resources in the order of their numbers.
            Action::Freeze(_) => return "Freeze".to_owned(),
            Action::Print(_) => &[],
        };
        format!("{action:?} {subject:?} on line {}", event.span.line)
    };
    let traces = threads
        .iter()
        .map(|(name, trace)| format!("{name:?}: {:?}", trace.iter().map(rename).collect::<Vec<String>>()));
    let heap = resources.iter().map(|(name, resource)| {
        let resource = &run.resources[*resource];
        format!("{name:?} = {:?}, live: {}", resource.contents, resource.is_live)
    });
    let mut facts: Vec<String> = traces.chain(heap).collect();
    facts.sort();
    facts.insert(0, format!("{:?} with {} threads and resources", run.ending, facts.len()));
    facts
}

pub fn spawns(run: &Run) -> bool {
    run.threads.iter().any(|thread| matches!(thread.origin, Origin::Spawn(_)))
}
