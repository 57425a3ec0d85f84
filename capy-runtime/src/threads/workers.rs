//! The threads that take offers.
//!
//! They are not a rayon pool, because a rayon worker that waits runs any job it finds, under whatever locks
//! its caller holds. A thread that waits here runs only parts of the side that it waits for.

use super::idle::Idle;
use super::offers::{Offer, Offers, Taken};
use super::{STACK_BYTES, Side, YIELDS_BEFORE_SLEEP};
use std::cell::Cell;
use std::sync::LazyLock;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::{env, thread};

/// What a worker has beyond [`STACK_BYTES`], for the offers in a chain of left sides.
pub(super) const SPARE_STACK_BYTES: usize = if usize::BITS < 64 { 4 << 20 } else { 48 << 20 };

/// The queue of all threads that are not workers.
const GUESTS: usize = 0;

thread_local! {
    static OWN_QUEUE: Cell<usize> = const { Cell::new(GUESTS) };
}

static WORKERS: LazyLock<Workers> = LazyLock::new(Workers::start);

pub(super) struct Workers {
    queues: Box<[Offers]>,
    idle: Idle,
    /// Those that run one side while they offer the other.
    working_hosts: AtomicUsize,
}

pub(super) fn is_worker() -> bool {
    OWN_QUEUE.get() != GUESTS
}

/// Reads `RAYON_NUM_THREADS` as rayon does: anything but a positive number means the default.
fn wanted_threads() -> usize {
    match env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse::<usize>().ok()) {
        Some(count @ 1..) => count.min(rayon_core::max_num_threads()),
        _ => thread::available_parallelism().map_or(2, |cores| cores.get().max(2)),
    }
}

impl Workers {
    /// `None` if one thread is wanted, or no other could start.
    pub(super) fn get() -> Option<&'static Workers> {
        Some(&*WORKERS).filter(|workers| workers.queues.len() > 1)
    }

    fn start() -> Workers {
        let starts = |index: &usize| {
            let builder = thread::Builder::new()
                .name(format!("capy-{index}"))
                .stack_size(STACK_BYTES + SPARE_STACK_BYTES);
            let queue: usize = index + 1;
            builder.spawn(move || WORKERS.serve(queue)).is_ok()
        };
        let started: usize = match wanted_threads() {
            1 => 0,
            wanted => (0..wanted).take_while(starts).count(),
        };
        let idle = Idle::default();
        (0..started).for_each(|_| idle.enter());
        Workers {
            queues: (0..=started).map(|_| Offers::default()).collect(),
            idle,
            working_hosts: AtomicUsize::new(0),
        }
    }

    fn serve(&self, queue: usize) {
        OWN_QUEUE.set(queue);
        let has_offers = || self.queues.iter().any(|offers| offers.count() > 0);
        loop {
            match self.search() {
                Some(work) => {
                    self.idle.leave(has_offers);
                    // Idle before the offerer goes on, so that its next `par` finds this worker free.
                    work.run(|| self.idle.enter());
                }
                None => self.idle.sleep(has_offers),
            }
        }
    }

    fn search(&self) -> Option<Taken> {
        for _ in 0..YIELDS_BEFORE_SLEEP {
            let work: Option<Taken> = self.take(|_| true);
            if work.is_some() || self.is_one_too_many() {
                return work;
            }
            thread::yield_now();
        }
        None
    }

    /// Whether a host and the other workers fill the cores, so that searching would take time from them.
    fn is_one_too_many(&self) -> bool {
        self.working_hosts.load(Relaxed) > 0 && self.idle.is_only_one_free()
    }

    fn take(&self, wanted: impl Fn(&Offer) -> bool) -> Option<Taken> {
        let (earlier, later) = self.queues.split_at(OWN_QUEUE.get() + 1);
        later.iter().chain(earlier).find_map(|offers| offers.take(&wanted))
    }

    /// Runs `left` here, and then `right` unless another thread took it.
    pub(super) fn join(&self, left: Side<'_>, right: Side<'_>) {
        let meanwhile = |_: &Offer| {
            self.idle.announce_offer();
            left();
        };
        let help = |awaited: &Offer| self.take(|offer| offer.is_part_of(awaited));
        if let Some(right) = self.queues[OWN_QUEUE.get()].share(right, meanwhile, Some(&help)) {
            right();
        }
    }

    /// Has a worker run `work`, while this thread runs `meanwhile`. Gives it back if all stay busy until then.
    pub(super) fn delegate<'a>(&self, work: Side<'a>, meanwhile: Option<Side<'_>>) -> Option<Side<'a>> {
        let meanwhile = |offer: &Offer| {
            self.idle.announce_offer();
            if let Some(side) = meanwhile {
                self.working_hosts.fetch_add(1, Relaxed);
                side();
                self.working_hosts.fetch_sub(1, Relaxed);
            }
            while !offer.is_taken() && self.idle.any() {
                thread::yield_now();
            }
        };
        self.queues[GUESTS].share(work, meanwhile, None)
    }
}
