//! Waits that keep no side of a `par` from starting, and end when the other side has panicked.
//!
//! Inside a `par`, a wait is a series of naps. Between them it looks at the forks around it.

use super::fork::Fork;
use super::scope::{self, Enclosure};
use super::spares::{self, Answer, Asker};
use super::{faults, nap_after};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};
use std::{iter, thread};

/// How long a wait goes on that may never end.
pub(super) const PATIENCE: Duration = Duration::from_secs(2);

/// What is waited for.
#[derive(Clone, Copy)]
pub(crate) enum Awaited<'a> {
    /// It often depends on a side that has not started, or has panicked.
    Message(&'a Crowd),
    /// Code that holds a lock, or a thread. It mostly ends by itself, so it gets some time first.
    RunningCode,
}

/// Counts the sides that wait on one channel.
#[derive(Default)]
pub(crate) struct Crowd(AtomicUsize);

/// The time that [`Awaited::RunningCode`] gets before it costs a thread.
const GRACE: Duration = Duration::from_millis(1);

/// A message ends a nap, so that of a wait with no side to start can be long.
const IDLE_NAP: Duration = Duration::from_millis(2);

/// Calls `attempt` until it gives a value. Each call may block for the time given, or with `None` for ever.
#[track_caller]
pub(crate) fn wait_for<T>(awaited: Awaited<'_>, mut attempt: impl FnMut(Option<Duration>) -> Option<T>) -> T {
    if with_forks(|forks| forks.next().is_none()) {
        return iter::repeat(None).find_map(attempt).expect("the attempts never end");
    }
    let mut wait: Wait<'_> = Wait::new(awaited);
    loop {
        if let Some(value) = attempt(Some(wait.look_around())) {
            return value;
        }
    }
}

struct Wait<'a> {
    awaited: Awaited<'a>,
    began: Instant,
    last_start: Instant,
    /// Since when a side around this wait has had no prospect of starting.
    stuck_since: Option<Instant>,
    starter: Starter,
}

impl Drop for Wait<'_> {
    fn drop(&mut self) {
        if let Awaited::Message(crowd) = self.awaited {
            crowd.0.fetch_sub(1, Relaxed);
        }
        spares::note_ended_wait();
    }
}

impl Wait<'_> {
    fn new(awaited: Awaited<'_>) -> Wait<'_> {
        if let Awaited::Message(crowd) = awaited {
            crowd.0.fetch_add(1, Relaxed);
        }
        let began: Instant = Instant::now();
        Wait { awaited, began, last_start: began, stuck_since: None, starter: Starter::NEW }
    }

    /// Gives the length of the next nap.
    #[track_caller]
    fn look_around(&mut self) -> Duration {
        let now: Instant = Instant::now();
        let is_message: bool = matches!(self.awaited, Awaited::Message(_));
        let asker: Asker = match self.awaited {
            Awaited::Message(crowd) if crowd.0.load(Relaxed) == 1 => Asker::SleepsAlone,
            _ => Asker::Sleeps,
        };
        let has_waited = |time: Duration| is_message || now - self.began >= time;
        if has_waited(PATIENCE) {
            end_if_abandoned();
        }
        let answer: Option<Answer> = if has_waited(GRACE) { self.starter.start_one(asker) } else { None };
        if answer == Some(Answer::Started) {
            self.last_start = now;
        }
        self.stuck_since = (answer == Some(Answer::Never)).then(|| self.stuck_since.unwrap_or(now));
        if self.stuck_since.is_some_and(|since| now - since >= PATIENCE) && !thread::panicking() {
            let is_sequential: bool = with_forks(|forks| {
                forks.filter(|fork| fork.is_sequential() && fork.is_pending()).count() > 0
            });
            let reason: &str =
                if is_sequential { "the block is `sequential`" } else { "no thread can be made" };
            panic!("this waits inside a `par` whose other side cannot start, since {reason}");
        }
        let nap: Duration = nap_after(now - self.last_start);
        let is_idle: bool = is_message && answer != Some(Answer::Started);
        if is_idle { nap.max(IDLE_NAP) } else { nap }
    }
}

/// Unwinds if a `par` around the running code has panicked on its other side.
pub(super) fn end_if_abandoned() {
    if with_forks(|mut forks| Iterator::any(&mut forks, Fork::has_panicked)) && !thread::panicking() {
        faults::abandon();
    }
}

/// Starts the pending sides around one wait, the nearest and the farthest in turn: a partner is mostly one of those.
#[derive(Clone, Copy)]
pub(super) struct Starter {
    wants_farthest: bool,
}

impl Starter {
    pub(super) const NEW: Starter = Starter { wants_farthest: false };

    /// Gives `None` if no side is pending.
    pub(super) fn start_one(&mut self, asker: Asker) -> Option<Answer> {
        let answer: Option<Answer> = with_forks(|forks| {
            let mut refusal: Option<Answer> = None;
            let mut startable = forks.filter(|fork| fork.is_pending()).filter(|fork| {
                refusal = Some(Answer::Never);
                !fork.is_sequential()
            });
            let chosen: Option<&Fork> = if self.wants_farthest { startable.last() } else { startable.next() };
            chosen.map(|fork| spares::start(fork, asker)).or(refusal)
        });
        self.wants_farthest ^= answer == Some(Answer::Started);
        answer
    }
}

fn with_forks<T>(look: impl for<'a> FnOnce(&mut dyn Iterator<Item = &'a Fork>) -> T) -> T {
    scope::with_enclosures(|enclosures| {
        look(&mut enclosures.filter_map(|enclosure| match enclosure {
            Enclosure::Side(fork) => Some(fork),
            Enclosure::Lock(_) => None,
        }))
    })
}
