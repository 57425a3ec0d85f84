//! Threads beyond the pool's size, for sides that code which waits would keep from starting.
//!
//! Any such side may be the one that ends the wait, so each gets a thread in the end. But a parallel loop that
//! feeds a slow receiver has a side for every round, so the more threads there are, the later the next one starts.

use super::fork::{Claim, Fork};
use super::pools::{ROLE, Role};
use super::{STACK_BYTES, demand, lock};
use std::collections::VecDeque;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Condvar, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

/// So many start at once for code that sleeps.
const FREE_THREADS: u32 = 32;

/// Well within the mappings that Linux allows a process, past which a new thread can abort it.
const MOST_THREADS: u32 = 10_000;

/// The time between two starts, for each thread that there is. Waits that all last so long are a standstill.
const SPACING: Duration = Duration::from_micros(500);

/// The same for a side that polls.
const SPACING_FOR_POLLS: Duration = Duration::from_millis(4);

/// The same for a side that has a channel to itself, as each stage of a long pipeline does.
const SPACING_ALONE: Duration = Duration::from_micros(4);

/// The same at a standstill, which only a new side can end.
const SPACING_AT_A_STANDSTILL: Duration = Duration::from_nanos(500);

const IDLE_LIFE: Duration = Duration::from_secs(1);

struct Spares {
    threads: u32,
    /// The threads that look for a side, less the sides in `claims`.
    idle: u32,
    claims: VecDeque<Claim>,
    last_start: Option<Instant>,
    /// Unless another wait ends before.
    standstill_from: Option<Instant>,
}

static SPARES: Mutex<Spares> = Mutex::new(Spares {
    threads: 0,
    idle: 0,
    claims: VecDeque::new(),
    last_start: None,
    standstill_from: None,
});
static HAS_CLAIMS: Condvar = Condvar::new();

/// Since `standstill_from` was set.
static A_WAIT_HAS_ENDED: AtomicBool = AtomicBool::new(false);

/// What the code that asks for a thread does meanwhile.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Asker {
    /// Nothing else waits for the same.
    SleepsAlone,
    Sleeps,
    /// It keeps a core busy, and may not be waiting at all.
    Polls,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Answer {
    Started,
    Later,
    /// No thread can start, and no wait ends to free one.
    Never,
}

pub(super) fn note_ended_wait() {
    if !A_WAIT_HAS_ENDED.load(Relaxed) {
        A_WAIT_HAS_ENDED.store(true, Relaxed);
    }
}

/// Starts the right side of `fork`, unless it has started.
pub(super) fn start(fork: &Fork, asker: Asker) -> Answer {
    let mut spares = lock(&SPARES);
    if spares.idle == 0 {
        let stands_still: bool = spares.stands_still();
        let spacing: Duration = match asker {
            Asker::SleepsAlone | Asker::Sleeps if spares.threads < FREE_THREADS => Duration::ZERO,
            Asker::SleepsAlone | Asker::Sleeps if stands_still => SPACING_AT_A_STANDSTILL,
            Asker::SleepsAlone => SPACING_ALONE,
            Asker::Sleeps => SPACING,
            Asker::Polls => SPACING_FOR_POLLS,
        };
        if spares.last_start.is_some_and(|start| start.elapsed() < spacing * spares.threads) {
            return Answer::Later;
        }
        if !spares.grow() {
            return if stands_still { Answer::Never } else { Answer::Later };
        }
    }
    if let Some(claim) = fork.claim_for_spare() {
        spares.idle -= 1;
        spares.claims.push_back(claim);
        drop(spares);
        HAS_CLAIMS.notify_one();
    }
    Answer::Started
}

impl Spares {
    fn stands_still(&mut self) -> bool {
        let now: Instant = Instant::now();
        if A_WAIT_HAS_ENDED.swap(false, Relaxed) {
            self.standstill_from = Some(now + SPACING * self.threads);
        }
        self.standstill_from.is_none_or(|from| now >= from)
    }

    fn grow(&mut self) -> bool {
        let builder = thread::Builder::new().name("capy-spare".to_owned()).stack_size(STACK_BYTES);
        let has_started: bool = self.threads < MOST_THREADS && builder.spawn(serve).is_ok();
        if has_started {
            self.threads += 1;
            self.idle += 1;
            self.last_start = Some(Instant::now());
        }
        has_started
    }
}

fn serve() {
    ROLE.set(Role::Spawned);
    while let Some(claim) = next_claim() {
        // Idle before the `par` goes on, so that its next wait finds this thread free.
        demand::as_task(|| claim.run(|| lock(&SPARES).idle += 1));
    }
}

/// Gives `None` when this thread is no longer counted.
fn next_claim() -> Option<Claim> {
    let woken = HAS_CLAIMS.wait_timeout_while(lock(&SPARES), IDLE_LIFE, |spares| spares.claims.is_empty());
    let (mut spares, _) = woken.unwrap_or_else(PoisonError::into_inner);
    let claim: Option<Claim> = spares.claims.pop_front();
    if claim.is_none() {
        spares.idle -= 1;
        spares.threads -= 1;
    }
    claim
}
