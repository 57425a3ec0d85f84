//! How the `own` elements of an array or a buffer cross. Rust keeps them side by side, and a block keeps a
//! handle to each, so they move between the two. What an element points at stays where it is.

use crate::heap::handle::snapshot;
use std::any::Any;
use std::mem::{self, ManuallyDrop};

pub fn move_all<T, U>(elements: Vec<T>, convert: impl FnMut(T) -> U) -> Vec<U> {
    elements.into_iter().map(convert).collect()
}

/// Elements that Rust has lent for writing. They go back at the end, even in a panic.
pub struct Lodged<T, F: FnMut(Vec<T>)> {
    pub elements: Vec<T>,
    give_back: F,
}

impl<T, F: FnMut(Vec<T>)> Drop for Lodged<T, F> {
    fn drop(&mut self) {
        (self.give_back)(mem::take(&mut self.elements));
    }
}

/// # Safety
/// `home` is lent for writing until the result is dropped.
pub unsafe fn lodge_vec<Host, T>(
    home: *mut Vec<Host>,
    inward: impl FnMut(Host) -> T,
    mut outward: impl FnMut(T) -> Host,
) -> Lodged<T, impl FnMut(Vec<T>)> {
    // SAFETY: the caller's promise.
    let elements: Vec<T> = move_all(mem::take(unsafe { &mut *home }), inward);
    // SAFETY: the caller's promise.
    Lodged { elements, give_back: move |elements| unsafe { *home = move_all(elements, &mut outward) } }
}

/// Aborts if `work` panics, since that would leave a slice with holes. Only the `Clone` or the `Drop` of a
/// type parameter can.
fn without_unwinding<R>(work: impl FnOnce() -> R) -> R {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).unwrap_or_else(|_| std::process::abort())
}

/// # Safety
/// `home` is lent for writing until the result is dropped, which it is, with as many elements as it starts with.
pub unsafe fn lodge_slice<Host, T>(
    home: *mut [Host],
    mut inward: impl FnMut(Host) -> T,
    mut outward: impl FnMut(T) -> Host,
) -> Lodged<T, impl FnMut(Vec<T>)> {
    let places = move || (0..home.len()).map(move |index| home.cast::<Host>().wrapping_add(index));
    // SAFETY: nothing looks at the slice until each place has been filled again.
    let empty = |place: *mut Host| inward(unsafe { place.read() });
    let elements: Vec<T> = without_unwinding(|| places().map(empty).collect());
    // SAFETY: each place was emptied above.
    let mut fill = move |(place, element): (*mut Host, T)| unsafe { place.write(outward(element)) };
    let give_back = move |elements: Vec<T>| without_unwinding(|| places().zip(elements).for_each(&mut fill));
    Lodged { elements, give_back }
}

/// A `Vec` that only shows the elements.
///
/// # Safety
/// It is only read, and only while they live and stay the same.
pub unsafe fn vec_view<T>(elements: &[T]) -> ManuallyDrop<Vec<T>> {
    // SAFETY: a `Vec` that never grows and is never dropped does not touch its allocation.
    ManuallyDrop::new(unsafe {
        Vec::from_raw_parts(elements.as_ptr().cast_mut(), elements.len(), elements.len())
    })
}

/// Keeps what the views of a holder that is lent to Rust point at.
pub struct Views(Vec<Box<dyn Any>>);

pub fn views() -> Views {
    Views(Vec::new())
}

impl Views {
    /// # Safety
    /// The result is only read, and only while this lives.
    pub unsafe fn keep<T: 'static>(&mut self, copy: T) -> ManuallyDrop<T> {
        // SAFETY: the caller's promise.
        let view: ManuallyDrop<T> = unsafe { snapshot(&copy) };
        self.0.push(Box::new(copy));
        view
    }

    /// # Safety
    /// As for [`Views::keep`].
    pub unsafe fn of_all<T, Host: 'static>(
        &mut self,
        elements: &[T],
        mut view: impl FnMut(&mut Views, &T) -> ManuallyDrop<Host>,
    ) -> ManuallyDrop<Vec<Host>> {
        let all: Vec<ManuallyDrop<Host>> = elements.iter().map(|element| view(self, element)).collect();
        // SAFETY: `ManuallyDrop` changes no layout, and the caller's promise.
        let whole = unsafe { vec_view(std::slice::from_raw_parts(all.as_ptr().cast::<Host>(), all.len())) };
        self.0.push(Box::new(all));
        whole
    }
}
