//! A place for at most one value, of which there is no alias.

/// # Safety
/// The slot is live, and the checker has granted the write.
#[inline(always)]
pub unsafe fn put<T>(slot: *mut Option<T>, value: T) {
    // SAFETY: the caller's promise.
    unsafe { *slot = Some(value) }
}

/// # Safety
/// As for [`put`].
#[inline(always)]
#[track_caller]
pub unsafe fn take_out<T>(slot: *mut Option<T>) -> T {
    // SAFETY: the caller's promise.
    unsafe { (*slot).take() }.expect("capy: a value was taken from an empty slot")
}
