//! Runs many generated programs, shrinks the violations, and counts what it saw.

use crate::generator::{self, Generated};
use crate::runs::Evidence;
use crate::verdict::{self, Verdict, Violation};
use capy_core::machine::{Ending, Run, Search};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestCaseError, TestRunner};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::Mutex;

/// Programs that come from one seed. Workers take whole batches, so their number changes no result.
const BATCH: usize = 100;

/// A number from the environment.
pub fn setting(name: &str, default: usize) -> usize {
    let parse =
        |text: String| text.parse().unwrap_or_else(|_| panic!("{name} must be a number, not `{text}`"));
    std::env::var(name).map_or(default, parse)
}

/// The randomness of `CAPY_SEED`'s batch with this number.
pub fn seeded(number: usize) -> TestRunner {
    let seed: u64 = ((setting("CAPY_SEED", 0) as u64) << 32) + number as u64;
    TestRunner::new(Config { rng_seed: RngSeed::Fixed(seed), ..Config::default() })
}

/// The programs of a batch, ready to be shrunk.
fn batch(number: usize) -> impl Iterator<Item = impl ValueTree<Value = Generated>> {
    let mut runner: TestRunner = seeded(number);
    let programs = generator::programs();
    (0..BATCH).map(move |_| programs.new_tree(&mut runner).expect("the generator rejects nothing"))
}

/// An endless supply of accepted programs, with their runs.
pub fn accepted() -> impl Iterator<Item = (String, Run)> {
    (0..).flat_map(batch).filter_map(|tree| {
        let source: String = tree.current().source;
        let (source, evidence) = verdict::remainder(&source, verdict::judge(&source).ok()?).ok()??;
        Some((source, evidence.big_step))
    })
}

#[derive(Default)]
pub struct Tally {
    pub counts: BTreeMap<&'static str, usize>,
    /// How many programs that were accepted as they stand have each construct that any program has.
    pub constructs: BTreeMap<&'static str, usize>,
    /// The first of each kind.
    pub violations: BTreeMap<String, Violation>,
    /// The shortest program for each kind of complaint about shapes.
    pub misshapen: BTreeMap<String, Violation>,
}

impl Tally {
    pub fn count(&self, what: &str) -> usize {
        self.counts.get(what).copied().unwrap_or(0)
    }

    fn add(&mut self, what: &'static str, amount: impl Into<usize>) {
        *self.counts.entry(what).or_default() += amount.into();
    }

    fn add_verdict(&mut self, program: &Generated, verdict: &Verdict) {
        let is_accepted: bool = matches!(verdict, Verdict::Accepted(_));
        for construct in &program.constructs {
            *self.constructs.entry(construct).or_default() += usize::from(is_accepted);
        }
        match verdict {
            Verdict::Accepted(_) => self.add("accepted", true),
            Verdict::Rejected { search, .. } => {
                self.add("rejected", true);
                self.add("rejected, and goes wrong when run", matches!(search, Search::Found(_)));
                self.add("rejected, and has no term to run", matches!(search, Search::NotRunnable));
            }
            Verdict::Misshapen { first, .. } => {
                self.add("misshapen", true);
                let problem: String = format!("line {}: {}", first.span.line, first.headline());
                let new: Violation = Violation { problem, source: program.source.clone() };
                let shortest: &mut Violation =
                    self.misshapen.entry(new.kind()).or_insert_with(|| new.clone());
                if new.source.len() < shortest.source.len() {
                    *shortest = new;
                }
            }
        }
    }

    fn add_evidence(&mut self, evidence: &Evidence) {
        self.add("run", true);
        self.add("run, with threads", evidence.big_step.threads.len() > 1);
        self.add("run, with threads that talk", evidence.talks);
        self.add("run, under every schedule", evidence.is_exhaustive);
        self.add("run, to a panic", matches!(evidence.big_step.ending, Ending::Panic(_)));
        self.add("run, out of fuel", evidence.big_step.ending == Ending::OutOfFuel);
        self.add("schedules", evidence.schedules);
    }
}

fn examine(program: &Generated, tally: &Mutex<Tally>) -> Result<(), Violation> {
    let source: &str = &program.source;
    let verdict: Verdict =
        verdict::judge(source).map_err(|problem| Violation { problem, source: source.to_owned() })?;
    tally.lock().unwrap().add_verdict(program, &verdict);
    let is_whole: bool = matches!(verdict, Verdict::Accepted(_));
    if let Some((_, evidence)) = verdict::remainder(source, verdict)? {
        if is_whole {
            verdict::means_the_same_indented(source, &evidence)?;
        }
        tally.lock().unwrap().add_evidence(&evidence);
    }
    Ok(())
}

fn shrink(tree: impl ValueTree<Value = Generated>, violation: Violation) -> Violation {
    let (kind, smallest): (String, RefCell<Violation>) = (violation.kind(), RefCell::new(violation));
    let max_shrink_iters: u32 = setting("CAPY_SHRINKS", 1_500) as u32;
    let mut runner: TestRunner = TestRunner::new(Config { max_shrink_iters, ..Config::default() });
    let outcome = runner.run_one(tree, |program| match examine(&program, &Mutex::default()) {
        Err(found) if found.kind() == kind => {
            smallest.replace(found);
            Err(TestCaseError::fail("the violation remains"))
        }
        _ => Ok(()),
    });
    assert!(outcome.is_err(), "a violation did not repeat: {}", smallest.borrow());
    smallest.into_inner().with_fewest_lines()
}

pub fn run(programs: usize) -> Tally {
    let (tally, batches) = (Mutex::new(Tally::default()), Mutex::new(0..programs.div_ceil(BATCH)));
    let work = || {
        for tree in std::iter::from_fn(|| batches.lock().unwrap().next()).flat_map(batch) {
            let outcome: Result<(), Violation> = examine(&tree.current(), &tally);
            let mut shared = tally.lock().unwrap();
            shared.add("generated", true);
            shared.add("violations", outcome.is_err());
            if let Err(violation) = outcome
                && !shared.violations.contains_key(&violation.kind())
            {
                shared.violations.insert(violation.kind(), violation.clone());
                drop(shared);
                let smallest: Violation = shrink(tree, violation);
                // A long run need not end before its first finding is read.
                eprintln!("{smallest}");
                tally.lock().unwrap().violations.insert(smallest.kind(), smallest);
            }
        }
    };
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| capy_core::limits::with_deep_stack(work));
        }
    });
    tally.into_inner().unwrap()
}
