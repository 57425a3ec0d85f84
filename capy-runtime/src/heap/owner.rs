//! A counted allocation whose payload can be released before its last owner goes.

use super::teardown;
use crate::count::Count;
use std::mem::{self, ManuallyDrop};
use std::panic::Location;
use std::ptr::{self, NonNull};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicPtr, AtomicUsize};

pub(crate) type Line = &'static Location<'static>;

/// An instance of a class with fields that `dealloc` releases along with it.
pub trait Object {
    /// Whether this is a closure with parts, which only one thread can ever get.
    const IS_OWNING_CLOSURE: bool = false;

    fn owned_parts(&self, visit: &mut VisitPart<'_>);
}

pub type VisitPart<'a> = dyn FnMut(Option<&Owner>) + 'a;

/// One share in an allocation. Unlike an `Arc<dyn Any>`, it is one word.
pub struct Owner(NonNull<Header>);

pub(super) struct Header {
    count: Count,
    /// Null or an odd serial number while the payload lives, and then the line that released it.
    state: AtomicPtr<Location<'static>>,
    operations: &'static Operations,
    /// Links the allocations whose teardown is put off.
    pub(super) next: Option<NonNull<Header>>,
}

#[repr(C)]
struct Allocation<T> {
    header: Header,
    payload: ManuallyDrop<T>,
}

struct Operations {
    needs_drop: bool,
    is_owning_closure: bool,
    release: unsafe fn(NonNull<Header>, &mut Vec<Owner>),
    free: unsafe fn(NonNull<Header>),
}

fn payload<T>(header: NonNull<Header>) -> *mut T {
    header.as_ptr().wrapping_byte_add(mem::offset_of!(Allocation<T>, payload)).cast()
}

unsafe fn release_payload<T: Object>(header: NonNull<Header>, parts: &mut Vec<Owner>) {
    // SAFETY: the caller has just marked this payload, a `T`, as released.
    unsafe {
        (*payload::<T>(header)).owned_parts(&mut |part| parts.extend(part.cloned()));
        payload::<T>(header).drop_in_place();
    }
}

unsafe fn free_allocation<T>(header: NonNull<Header>) {
    // SAFETY: the last owner is gone, and a payload that is not released is still a `T`.
    unsafe {
        let mut allocation = Box::from_raw(header.cast::<Allocation<T>>().as_ptr());
        if allocation.header.released_at().is_none() {
            ManuallyDrop::drop(&mut allocation.payload);
        }
    }
}

impl Header {
    fn released_at(&self) -> Option<Line> {
        let state = self.state.load(Relaxed);
        // SAFETY: only `mark_released` stores an even address, which is that of a static.
        if state.addr() & 1 == 0 { unsafe { state.as_ref() } } else { None }
    }

    /// # Safety
    /// `header` has no owner left, and is freed once.
    pub(super) unsafe fn free(header: NonNull<Header>) {
        // SAFETY: the operations were made for this allocation's type.
        unsafe { (header.as_ref().operations.free)(header) }
    }
}

impl Owner {
    /// # Safety
    /// `value` may be dropped on any thread, at any later time.
    #[inline]
    pub(super) unsafe fn new<T: Object>(value: T) -> (Owner, *mut T) {
        let operations = const {
            &Operations {
                needs_drop: mem::needs_drop::<T>(),
                is_owning_closure: T::IS_OWNING_CLOSURE,
                release: release_payload::<T>,
                free: free_allocation::<T>,
            }
        };
        let header = Header { count: Count::one(), state: AtomicPtr::default(), operations, next: None };
        let allocation = Box::new(Allocation { header, payload: ManuallyDrop::new(value) });
        let header = NonNull::from(Box::leak(allocation)).cast();
        (Owner(header), payload(header))
    }

    #[inline]
    fn header(&self) -> &Header {
        // SAFETY: an owner keeps the header allocated.
        unsafe { self.0.as_ref() }
    }

    pub(crate) fn released_at(&self) -> Option<Line> {
        self.header().released_at()
    }

    pub(super) fn is_owning_closure(&self) -> bool {
        self.header().operations.is_owning_closure
    }

    /// Whether the payload was live until now.
    fn mark_released(&self, line: Line) -> bool {
        let was_live = self.released_at().is_none();
        if was_live {
            self.header().state.store(ptr::from_ref(line).cast_mut(), Relaxed);
        }
        was_live
    }

    /// A number that no other allocation ever has, as an address may be used again.
    pub(crate) fn serial(&self) -> usize {
        static NEXT: AtomicUsize = AtomicUsize::new(1);
        let state = &self.header().state;
        if state.load(Relaxed).is_null() {
            let serial = ptr::without_provenance_mut(NEXT.fetch_add(2, Relaxed));
            let _ = state.compare_exchange(ptr::null_mut(), serial, Relaxed, Relaxed);
        }
        state.load(Relaxed).addr()
    }

    /// Drops the payload now, and those of its owned parts.
    ///
    /// # Safety
    /// Nothing uses any of them again.
    pub(super) unsafe fn release(&self, line: Line) {
        let release_one = |owner: &Owner, parts: &mut Vec<Owner>| {
            if owner.mark_released(line) {
                // SAFETY: the operations were made for this payload, which was live.
                unsafe { (owner.header().operations.release)(owner.0, parts) }
            }
        };
        let mut parts = Vec::new();
        release_one(self, &mut parts);
        while let Some(part) = parts.pop() {
            release_one(&part, &mut parts);
        }
    }

    /// # Safety
    /// The payload is a `T`, and nothing uses it again.
    pub(super) unsafe fn take<T>(&self, line: Line) -> T {
        assert!(self.mark_released(line), "capy: a consumed value was moved again");
        // SAFETY: it was live, and the mark keeps it from being dropped here.
        unsafe { payload::<T>(self.0).read() }
    }
}

impl Clone for Owner {
    #[inline]
    fn clone(&self) -> Owner {
        self.header().count.add_share();
        Owner(self.0)
    }
}

impl Drop for Owner {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: this share is given up once.
        unsafe { give_up(self.0) }
    }
}

/// Takes the pointer by value, so that a handle's address does not escape and it can stay in registers.
#[inline(never)]
unsafe fn give_up(header: NonNull<Header>) {
    // SAFETY: the caller's share keeps the header allocated until the count falls; the last one frees it.
    unsafe {
        if !header.as_ref().count.remove_share() {
            return;
        }
        if header.as_ref().operations.needs_drop { teardown::free(header) } else { Header::free(header) }
    }
}

// SAFETY: the count and the state are atomic, and `new` asks for a payload that any thread may drop.
unsafe impl Send for Owner {}
// SAFETY: as for `Send`; a shared owner gives no safe way to the payload.
unsafe impl Sync for Owner {}

static_assertions::assert_eq_size!(Option<Owner>, usize);
static_assertions::const_assert!(align_of::<Location<'static>>() > 1);
