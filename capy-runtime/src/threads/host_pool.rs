//! A `par` on a worker of the host's rayon pool.
//!
//! Its sides stay in that pool. One that ran elsewhere and called back could find every worker waiting for it.
//! The wait for a taken side runs nothing, so no job of the host starts under the caller's locks.

use super::Side;
use super::offers::{Offer, Offers};
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;

/// An eighth of the stack that rayon's workers have by default.
pub(super) const SPARE_STACK_BYTES: usize = 256 << 10;

/// One worker's offers. Rayon cannot cancel a job, so a visit takes whichever is oldest when it comes.
#[derive(Default)]
struct Desk {
    offers: Offers,
    visits_due: AtomicUsize,
}

thread_local! {
    static DESK: Arc<Desk> = Arc::default();
}

/// The size of the rayon pool that this thread belongs to, if any.
pub(super) fn size() -> Option<usize> {
    rayon_core::current_thread_index().map(|_| rayon_core::current_num_threads())
}

/// Runs `left` here, and then `right` unless another worker of the pool took it.
pub(super) fn join(left: Side<'_>, right: Side<'_>) {
    let Ok(desk) = DESK.try_with(Arc::clone) else {
        left();
        return right();
    };
    let meanwhile = |_: &Offer| {
        if desk.visits_due.load(SeqCst) < desk.offers.count() {
            desk.visits_due.fetch_add(1, SeqCst);
            let desk: Arc<Desk> = Arc::clone(&desk);
            rayon_core::spawn(move || visit(&desk));
        }
        left();
    };
    if let Some(right) = desk.offers.share(right, meanwhile, None) {
        right();
    }
}

fn visit(desk: &Arc<Desk>) {
    // The offerer gets here from Rust code in its left side, which may hold a lock that the right one needs.
    let is_offerer: bool = DESK.try_with(|own| Arc::ptr_eq(own, desk)).unwrap_or(true);
    desk.visits_due.fetch_sub(1, SeqCst);
    if !is_offerer && let Some(work) = desk.offers.take(|_| true) {
        work.run(|| ());
    }
}
