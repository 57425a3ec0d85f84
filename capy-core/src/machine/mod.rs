//! The reference machine: the paper's small-step and big-step semantics, run on core terms.
//!
//! It takes nothing from the checkers on trust, so it also runs a program that they rejected, and says
//! what goes wrong. The two semantics share the primitives and the monitor, and no control flow.
//!
//! A file imports, and calls the methods of, only those before it in this list:
//! - data: `survey`, `schedule`, `trace`, `homes`, `footprint`, `value`, `step`, `ordering`, `shared`,
//!   `use_sets`, `world`;
//! - checks: `reach`, `arguments`, `guards`, `holding`, `monitor`;
//! - single steps: `numbers`, `scalars`, `ending`, `objects`, `moves`, `hiding`, `primitives`, `matching`,
//!   `calls`, `talking`, `prelude`, `display`, `record`;
//! - control: `big_step`, `small_step`, `threads`.

mod arguments;
mod big_step;
mod calls;
mod display;
mod ending;
mod footprint;
mod guards;
mod hiding;
mod holding;
mod homes;
mod matching;
mod monitor;
mod moves;
mod numbers;
mod objects;
mod ordering;
mod prelude;
mod primitives;
mod reach;
mod record;
mod scalars;
mod schedule;
mod shared;
mod small_step;
mod step;
mod survey;
mod talking;
mod threads;
mod trace;
mod use_sets;
mod value;
mod world;

pub use schedule::{Choice, Schedule};
pub use trace::{
    Action, Awaited, Ending, Event, Fault, Location, Origin, Panic, Part, Resource, ResourceKind, Rule, Run,
    Signal, Thread, Wait,
};

use crate::calculus::Program;
use world::{Settings, World};

/// A program, and how to run it.
#[derive(Clone, Copy, Debug)]
pub struct Machine<'p> {
    program: &'p Program,
    settings: Settings,
}

/// What a search for a fault came to.
#[derive(Clone, Debug)]
pub enum Search {
    /// A run that ends in a fault. `Run::schedule` repeats it.
    Found(Box<Run>),
    /// None of these schedules has a fault. `complete` if each ran to its end and there are no others.
    Nothing {
        schedules: usize,
        complete: bool,
    },
    NotRunnable,
}

impl<'p> Machine<'p> {
    pub fn new(program: &'p Program) -> Machine<'p> {
        let fuel: usize = crate::limits::MACHINE_FUEL;
        Machine { program, settings: Settings { fuel, visits: usize::MAX, guarded: false, is_coarse: false } }
    }

    /// Limits each run. A step costs one unit, and so does each element or byte that it makes.
    #[must_use]
    pub fn with_fuel(self, fuel: usize) -> Machine<'p> {
        Machine { settings: Settings { fuel, ..self.settings }, ..self }
    }

    /// Limits the forks and joins that each run looks back over for races. Fuel does not, and a run with
    /// many threads visits the square of their number. Past the limit, the run is out of fuel.
    #[must_use]
    pub fn with_visits(self, visits: usize) -> Machine<'p> {
        Machine { settings: Settings { visits, ..self.settings }, ..self }
    }

    /// Also holds each run to the program's annotations: use sets, locks and witnesses.
    /// They mean something only if the program was accepted.
    #[must_use]
    pub fn guarded(self) -> Machine<'p> {
        Machine { settings: Settings { guarded: true, ..self.settings }, ..self }
    }

    /// Lets a schedule decide only the order of operations on channels, mutexes and atomics. With no data
    /// race, that order settles what each thread does, and there are far fewer schedules to search.
    #[must_use]
    pub fn coarse(self) -> Machine<'p> {
        Machine { settings: Settings { is_coarse: true, ..self.settings }, ..self }
    }

    /// Whether the program uses a channel, a mutex or an atomic. If not, all schedules give one result.
    pub fn talks(self) -> bool {
        survey::talks(self.program)
    }

    /// Runs step by step, until every thread has ended or waits.
    pub fn run(self, schedule: &Schedule) -> Run {
        threads::run(World::new(self.program, self.settings), schedule, self.settings.is_coarse)
    }

    /// Runs by the big-step rules: each `par` left to right, and each `spawn` at once and to its end.
    /// It stops where a thread would have to wait for another.
    pub fn evaluate(self) -> Run {
        big_step::evaluate(World::new(self.program, self.settings))
    }

    /// One run for each order in which the threads can take their steps that touch the heap, talk or print.
    pub fn interleavings(self) -> impl Iterator<Item = Run> {
        let mut next: Option<Schedule> = Some(Schedule::default());
        std::iter::from_fn(move || {
            let run: Run = self.run(&next.take()?);
            next = Schedule::after(&run.choices);
            Some(run)
        })
    }

    /// Looks for a fault in at most `limit` interleavings.
    pub fn find_fault(self, limit: usize) -> Search {
        let (mut schedules, mut complete): (usize, bool) = (0, false);
        for run in self.interleavings().take(limit) {
            schedules += 1;
            match run.ending {
                Ending::Fault(_) => return Search::Found(Box::new(run)),
                Ending::NotRunnable => return Search::NotRunnable,
                Ending::OutOfFuel | Ending::WouldWait(_) => break,
                Ending::Value(_) | Ending::Panic(_) | Ending::Deadlock(_) => {
                    complete = Schedule::after(&run.choices).is_none()
                }
            }
        }
        Search::Nothing { schedules, complete }
    }
}
