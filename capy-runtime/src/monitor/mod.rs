//! `#![capy(monitor)]`: checks at run time what the checker proved.
//!
//! Each side of a `par` logs what it touches, and the logs are compared when both have ended. So a conflict
//! is found whatever the schedule was. Channels and locks hand objects over, so an access before one side
//! sends, unlocks or spawns never conflicts with an access after the other receives or locks.

mod log;

use crate::heap::handle::Handle;
use crate::heap::sequence::{lend_elements, split};
use log::{Extent, Log};
use std::cell::RefCell;
use std::panic::Location;

pub use log::Access;

thread_local! {
    /// `None` outside every `par`.
    static CURRENT: RefCell<Option<Log>> = const { RefCell::new(None) };
}

/// Does nothing while the thread's locals are being destroyed.
fn with_current<T>(work: impl FnOnce(&mut Option<Log>) -> T) -> Option<T> {
    CURRENT.try_with(|current| work(&mut current.borrow_mut())).ok()
}

fn with_log(work: impl FnOnce(&mut Log)) {
    with_current(|current| current.as_mut().map(work));
}

#[track_caller]
fn record<T: ?Sized>(handle: &Handle<T>, start: usize, end: usize, access: Access) {
    watch_live(handle);
    let line = Location::caller();
    with_log(|log| {
        let serial = handle.owner.as_ref().map(|owner| owner.serial());
        log.record(Extent { serial, start, end }, access, line);
    });
}

#[track_caller]
pub fn watch_live<T: ?Sized>(handle: &Handle<T>) {
    if let Some(released) = handle.owner.as_ref().and_then(|owner| owner.released_at()) {
        panic!("capy monitor: {} uses what was consumed at {released}", Location::caller());
    }
}

/// An access to a cell, a whole buffer, or a field of the object behind `handle`.
#[track_caller]
pub fn watch<T: ?Sized, Part>(handle: &Handle<T>, part: *mut Part, access: Access) {
    record(handle, part.addr(), part.addr() + size_of::<Part>(), access);
}

/// An access to the element at `index`, or with `None` to all of them.
#[track_caller]
pub fn watch_array<T>(array: &Handle<[T]>, index: Option<i64>, access: Access) {
    let size = array.pointer.len();
    let (from, until) = match index.map(usize::try_from) {
        None => (0, size),
        Some(Ok(index)) if index < size => (index, index + 1),
        Some(_) => (0, 0),
    };
    let address = |index: usize| array.pointer.addr() + index * size_of::<T>();
    record(array, address(from), address(until), access);
}

#[track_caller]
pub fn watch_consume<T: ?Sized>(handle: &Handle<T>) {
    record(handle, 0, usize::MAX, Access::Write);
}

/// Halves that keep the array's identity.
///
/// # Safety
/// As for `split`.
#[track_caller]
pub unsafe fn watched_split<T>(array: &Handle<[T]>, middle: i64) -> (Handle<[T]>, Handle<[T]>) {
    // SAFETY: the caller's promise.
    let (left, right) = unsafe { split(array.pointer, middle) };
    (array.clone().pointing_at(left), array.clone().pointing_at(right))
}

/// A buffer's elements, with the buffer's identity.
///
/// # Safety
/// As for `lend_elements`.
pub unsafe fn watched_elements<T>(buffer: &Handle<Vec<T>>) -> Handle<[T]> {
    // SAFETY: the caller's promise.
    buffer.clone().pointing_at(unsafe { lend_elements(buffer.pointer) })
}

/// From here on, the side may hold what another has handed over.
pub fn watch_acquire() {
    with_log(Log::acquire);
}

/// The side may hand over what it has touched so far.
pub fn watch_release() {
    with_log(Log::release);
}

/// Sets the thread's log aside until it is dropped.
struct SetAside(Option<Log>);

impl SetAside {
    fn for_new(log: Option<Log>) -> SetAside {
        SetAside(with_current(|current| std::mem::replace(current, log)).flatten())
    }
}

impl Drop for SetAside {
    fn drop(&mut self) {
        with_current(|current| *current = self.0.take());
    }
}

fn logged<T>(work: impl FnOnce() -> T) -> (T, Log) {
    let _outer = SetAside::for_new(Some(Log::default()));
    (work(), with_current(Option::take).flatten().unwrap_or_default())
}

/// Wraps one side of a `par`.
pub fn watch_side<T>(side: impl FnOnce() -> T) -> impl FnOnce() -> (T, Log) {
    || logged(side)
}

/// Ends a `par` whose sides were wrapped in [`watch_side`].
#[track_caller]
pub fn watch_join<A, B>(((first, left), (second, right)): ((A, Log), (B, Log))) -> (A, B) {
    if let Some(conflict) = left.conflict(&right) {
        panic!("capy monitor: the sides of a `par` interfere: {conflict}");
    }
    with_log(|log| {
        log.absorb([left, right]);
    });
    (first, second)
}

/// A call from Rust. What Rust lent for it is forgotten afterwards, since Rust may use the address again.
pub fn watch_call<T>(call: impl FnOnce() -> T) -> T {
    if with_current(|current| current.is_none()).unwrap_or(true) {
        return call();
    }
    let (result, inner) = logged(call);
    with_log(|log| log.absorb([inner.without_lent()]));
    result
}
