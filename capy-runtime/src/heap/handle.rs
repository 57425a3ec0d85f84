//! The run-time form of a cell, array, buffer, object or closure.

use super::owner::{Object, Owner, VisitPart};
use std::mem::{self, ManuallyDrop};
use std::panic::{Location, RefUnwindSafe, UnwindSafe};
use std::ptr::NonNull;

/// A pointer, and a share in what it points at if that is on the heap.
///
/// A handle to a local or to something that Rust lent has no owner. Cloning or dropping a handle never
/// follows the pointer, so it may dangle; the checker proves that a dangling one is never used.
#[repr(C)]
pub struct Handle<T: ?Sized> {
    pub(crate) pointer: *mut T,
    pub(crate) owner: Option<Owner>,
}

// SAFETY: following the pointer is `unsafe`, and rests on the checker's proof that threads do not interfere.
unsafe impl<T: ?Sized> Send for Handle<T> {}
// SAFETY: as for `Send`.
unsafe impl<T: ?Sized> Sync for Handle<T> {}
impl<T: ?Sized> UnwindSafe for Handle<T> {}
impl<T: ?Sized> RefUnwindSafe for Handle<T> {}

impl<T: ?Sized> Clone for Handle<T> {
    #[inline]
    fn clone(&self) -> Handle<T> {
        Handle { pointer: self.pointer, owner: self.owner.clone() }
    }
}

impl<T: ?Sized> Handle<T> {
    #[inline]
    pub(crate) fn pointing_at<U: ?Sized>(self, pointer: *mut U) -> Handle<U> {
        Handle { pointer, owner: self.owner }
    }

    /// # Safety
    /// The owner's payload is a `U`, and nothing uses it again.
    #[track_caller]
    pub(super) unsafe fn take_payload<U>(&self) -> U {
        let owner = self.owner.as_ref().expect("capy: a borrowed value was moved");
        // SAFETY: the caller's promise.
        unsafe { owner.take(Location::caller()) }
    }
}

#[repr(transparent)]
struct WithoutParts<T>(T);

impl<T> Object for WithoutParts<T> {
    fn owned_parts(&self, _: &mut VisitPart<'_>) {}
}

/// # Safety
/// `value` is a Capybara value, and so may be dropped on any thread at any later time.
#[inline]
pub unsafe fn alloc<T>(value: T) -> Handle<T> {
    // SAFETY: the caller's promise.
    let handle = unsafe { alloc_object(WithoutParts(value)) };
    Handle { pointer: handle.pointer.cast(), owner: handle.owner }
}

/// # Safety
/// As for [`alloc`].
#[inline]
pub unsafe fn alloc_object<T: Object>(value: T) -> Handle<T> {
    // SAFETY: the caller's promise.
    let (owner, pointer) = unsafe { Owner::new(value) };
    Handle { pointer, owner: Some(owner) }
}

/// Erases the type of `code`; `unsize` is `|pointer| pointer`. One that captures nothing takes no memory.
///
/// # Safety
/// As for [`alloc`].
#[inline]
pub unsafe fn closure<F, D: ?Sized>(code: F, unsize: fn(*mut F) -> *mut D) -> Handle<D> {
    if size_of::<F>() == 0 && !mem::needs_drop::<F>() {
        return unowned(unsize(NonNull::dangling().as_ptr()));
    }
    // SAFETY: the caller's promise.
    let Handle { pointer, owner } = unsafe { alloc(code) };
    Handle { pointer: unsize(pointer), owner }
}

/// Forgets how long a closure on the stack lives.
///
/// # Safety
/// `Short` and `Long` differ only in lifetimes.
#[inline]
pub unsafe fn prolong<Short: ?Sized, Long: ?Sized>(pointer: *mut Short) -> *mut Long {
    // SAFETY: lifetimes do not change a pointer's layout.
    unsafe { mem::transmute_copy(&pointer) }
}

#[inline(always)]
pub fn unowned<T: ?Sized>(pointer: *mut T) -> Handle<T> {
    Handle { pointer, owner: None }
}

#[inline(always)]
pub fn pointer<T: ?Sized>(handle: &Handle<T>) -> *mut T {
    handle.pointer
}

pub fn owner<T: ?Sized>(handle: &Handle<T>) -> Option<&Owner> {
    handle.owner.as_ref()
}

/// Another name for any value.
#[inline(always)]
pub fn share<T: Clone>(value: &T) -> T {
    value.clone()
}

/// A copy that has no share of its own, which the compiler can keep in registers.
///
/// # Safety
/// The copy is used only while `value` lives and stays the same.
#[inline(always)]
pub unsafe fn snapshot<T>(value: &T) -> ManuallyDrop<T> {
    // SAFETY: the copy is never dropped.
    ManuallyDrop::new(unsafe { std::ptr::read(value) })
}

/// # Safety
/// The object is consumed: no alias of it or of its owned fields is used again.
#[track_caller]
pub unsafe fn dealloc<T: ?Sized>(handle: &Handle<T>) {
    if let Some(owner) = &handle.owner {
        // SAFETY: the caller's promise.
        unsafe { owner.release(Location::caller()) }
    }
}

/// Moves the object out of the heap.
///
/// # Safety
/// It is consumed: no alias of it is used again.
#[track_caller]
pub unsafe fn take<T>(handle: &Handle<T>) -> T {
    // SAFETY: a sized handle with an owner points at the whole payload.
    unsafe { handle.take_payload() }
}

static_assertions::assert_eq_size!(Handle<i64>, [usize; 2]);
static_assertions::assert_eq_size!(Handle<[i64]>, Handle<dyn Fn()>, [usize; 3]);
static_assertions::assert_impl_all!(Handle<dyn Fn()>: Send, Sync);
static_assertions::assert_not_impl_any!(Handle<i64>: Copy, std::ops::Deref);
