//! The paper's theorems, as checks on the runs of one accepted program.

use capy_core::calculus::{Literal, Program};
use capy_core::machine::{Action, Ending, Event, Machine, Origin, Run, Schedule};
use capy_core::span::Span;
use std::collections::BTreeMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

pub const FUEL: usize = 20_000;
const INTERLEAVINGS: usize = 20;
const SEEDS: u64 = 3;

/// What was seen of a program that broke no theorem.
pub struct Evidence {
    pub big_step: Run,
    pub schedules: usize,
    /// Whether those were all of its schedules.
    pub is_exhaustive: bool,
    /// It uses channels, mutexes or atomics, so its result may depend on the schedule.
    pub talks: bool,
}

/// Safety, separation and immutability are the faults of a guarded machine. Standardization and confluence
/// say that every schedule does what big-step evaluation does, unless the threads talk.
pub fn hold_for(program: &Program) -> Result<Evidence, String> {
    let machine: Machine<'_> = Machine::new(program).with_fuel(FUEL).guarded();
    let mut evidence: Evidence =
        Evidence { big_step: machine.evaluate(), schedules: 0, is_exhaustive: false, talks: machine.talks() };
    let talks: bool = evidence.talks;
    is_safe(&evidence.big_step, talks)?;
    if evidence.big_step.ending == Ending::OutOfFuel {
        return Ok(evidence);
    }
    let expected: Behaviour = behaviour(evidence.big_step.clone());
    let agrees = |run: Run| -> Result<(), String> {
        is_safe(&run, talks)?;
        let (schedule, actual): (Schedule, Behaviour) = (run.schedule(), behaviour(run));
        if talks || actual == expected || actual.ending == Ending::OutOfFuel {
            return Ok(());
        }
        Err(format!("a schedule disagrees with big-step: `{schedule:?} has {actual:?}, not {expected:?}`"))
    };
    for run in machine.interleavings().take(INTERLEAVINGS) {
        evidence.schedules += 1;
        evidence.is_exhaustive = run.choices.iter().all(|choice| choice.taken + 1 == choice.among);
        agrees(run)?;
    }
    // Depth-first order varies only the last choices, so a larger program gets random schedules too.
    for seed in (0..SEEDS).filter(|_| !evidence.is_exhaustive) {
        evidence.schedules += 1;
        agrees(machine.run(&Schedule::Seeded(seed)))?;
    }
    Ok(evidence)
}

/// Whether every order in which its threads can talk ends with a value.
pub fn always_ends(program: &Program) -> bool {
    let mut runs = Machine::new(program).with_fuel(FUEL).coarse().interleavings();
    runs.by_ref().take(INTERLEAVINGS).all(|run| matches!(run.ending, Ending::Value(_)))
        && runs.next().is_none()
}

fn is_safe(run: &Run, talks: bool) -> Result<(), String> {
    match &run.ending {
        Ending::Fault(fault) => {
            Err(format!("fault: {fault:?} under {:?}, after {:?}", run.schedule(), run.events.last()))
        }
        Ending::NotRunnable => Err("fault: not runnable".to_owned()),
        Ending::Value(_) | Ending::Panic(_) | Ending::OutOfFuel => Ok(()),
        Ending::Deadlock(_) | Ending::WouldWait(_) if talks => Ok(()),
        Ending::Deadlock(_) | Ending::WouldWait(_) => Err("a thread waits, though none talks".to_owned()),
    }
}

/// The ending, each thread's own trace and the final heap, in names that no schedule affects:
/// a thread or a resource goes by the thread that made it and its place in that thread's trace.
#[derive(Debug, PartialEq)]
struct Behaviour {
    ending: Ending,
    traces: BTreeMap<usize, Vec<(Span, Action)>>,
    heap: BTreeMap<usize, (bool, Vec<Option<Literal>>)>,
}

fn behaviour(run: Run) -> Behaviour {
    let mut traces: BTreeMap<usize, Vec<(Span, Action)>> = BTreeMap::new();
    let (mut threads, mut resources): (Vec<usize>, Vec<usize>) = (vec![0], Vec::new());
    for Event { thread, span, mut action, .. } in run.events {
        let trace: &mut Vec<(Span, Action)> = traces.entry(threads[thread]).or_default();
        let place: (usize, usize) = (threads[thread], trace.len());
        let name = || BuildHasherDefault::<DefaultHasher>::default().hash_one(place) as usize;
        match action {
            Action::Fork(_) => threads.push(name()),
            // What the library made is announced again when the user gets it.
            Action::Alloc(at) if at.resource == resources.len() => resources.push(name()),
            _ => {}
        }
        match &mut action {
            Action::Fork(other) | Action::Join(other) => *other = threads[*other],
            Action::Alloc(at) | Action::Free(at) | Action::Read(at, _) | Action::Write(at, _) => {
                at.resource = resources[at.resource];
            }
            // One `freeze` takes its resources in the order of their numbers.
            Action::Freeze(at) => at.resource = 0,
            Action::Signal(shared, _) => *shared = resources[*shared],
            Action::Print(_) | Action::PrintPart(_) => {}
        }
        trace.push((span, action));
    }
    // One `dealloc` too takes its resources by number, and those of a holder may come from several threads.
    let freed = |action: &Action| if let Action::Free(at) = action { Some(at.resource) } else { None };
    for trace in traces.values_mut() {
        let runs = trace.chunk_by_mut(|a, b| a.0 == b.0 && freed(&a.1).is_some() && freed(&b.1).is_some());
        runs.for_each(|frees| frees.sort_by_key(|(_, action)| freed(action)));
    }
    let states = run.resources.into_iter().map(|resource| (resource.is_live, resource.contents));
    Behaviour { ending: run.ending, traces, heap: resources.into_iter().zip(states).collect() }
}

pub fn spawns(run: &Run) -> bool {
    run.threads.iter().any(|thread| matches!(thread.origin, Origin::Spawn(_)))
}
