//! A long run of statements is compiled as several functions, each of which ends by calling the next.
//! They hand their variables on through one table of addresses.

#[derive(Clone, Copy)]
pub struct Slots(*mut *const ());

pub fn slot_table(count: usize) -> Vec<*const ()> {
    vec![std::ptr::null(); count]
}

pub fn slots(table: &mut [*const ()]) -> Slots {
    Slots(table.as_mut_ptr())
}

/// # Safety
/// The table is live and has this slot.
#[inline]
pub unsafe fn publish<T: Copy>(slots: Slots, slot: usize, value: &T) {
    // SAFETY: the caller's promise.
    unsafe { *slots.0.add(slot) = std::ptr::from_ref(value).cast() }
}

/// # Safety
/// A function that is still running has published a `T` in this slot.
#[inline]
pub unsafe fn fetch<T: Copy>(slots: Slots, slot: usize) -> T {
    // SAFETY: the caller's promise.
    unsafe { *(*slots.0.add(slot)).cast() }
}
