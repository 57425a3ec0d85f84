//! Arrays and buffers. Both own a `Vec`; an array's handle points straight at the elements.
//!
//! A function that takes a pointer is safe to call if the sequence is live and the checker has granted the
//! read or the write. None keeps a reference once it returns.

#![expect(clippy::missing_safety_doc, reason = "the module states the one contract")]

use super::handle::{Handle, alloc};
use std::mem::MaybeUninit;
use std::ptr;

#[cold]
#[inline(never)]
#[track_caller]
fn out_of_bounds(index: i64, size: usize) -> ! {
    panic!("index {index} is out of bounds for size {size}")
}

#[inline]
#[track_caller]
fn checked_size(size: i64) -> usize {
    match usize::try_from(size) {
        Ok(size) => size,
        Err(_) => panic!("an array cannot have size {size}"),
    }
}

pub unsafe fn array<T>(elements: Vec<T>) -> Handle<[T]> {
    // SAFETY: the elements are Capybara values, and the new buffer has no alias.
    unsafe { to_array(alloc(elements)) }
}

/// Consumes the buffer.
#[inline]
pub unsafe fn to_array<T>(buffer: Handle<Vec<T>>) -> Handle<[T]> {
    // SAFETY: the buffer is live, and being consumed it never grows again.
    let elements = unsafe { ptr::from_mut((*buffer.pointer).as_mut_slice()) };
    buffer.pointing_at(elements)
}

/// Consumes the array.
#[track_caller]
pub unsafe fn to_buffer<T>(array: Handle<[T]>) -> Handle<Vec<T>> {
    // SAFETY: the array is consumed, and its elements are Capybara values.
    unsafe { alloc(take_array(&array)) }
}

/// Consumes the buffer, and gives its last element and the rest.
#[inline]
#[track_caller]
pub unsafe fn take_last<T>(buffer: Handle<Vec<T>>) -> (T, Handle<Vec<T>>) {
    // SAFETY: whoever consumes a buffer may write it.
    (unsafe { pop(buffer.pointer) }, buffer)
}

/// A buffer's elements, for a closure that cannot reach the buffer.
#[inline(always)]
pub unsafe fn lend_elements<T>(buffer: *mut Vec<T>) -> *mut [T] {
    // SAFETY: the write is granted.
    ptr::from_mut(unsafe { (*buffer).as_mut_slice() })
}

/// Consumes the array.
#[track_caller]
pub unsafe fn take_array<T>(array: &Handle<[T]>) -> Vec<T> {
    // SAFETY: a half of an array cannot be consumed, so this one is its owner's whole `Vec`.
    unsafe { array.take_payload() }
}

#[inline]
#[track_caller]
pub fn fill<T: Clone>(size: i64, value: T) -> Vec<T> {
    vec![value; checked_size(size)]
}

#[inline]
#[track_caller]
pub fn reserve<T>(size: i64) -> Vec<T> {
    Vec::with_capacity(checked_size(size))
}

/// A buffer's elements, for reading, until it next changes size.
#[inline(always)]
pub unsafe fn elements<T>(buffer: *mut Vec<T>) -> *mut [T] {
    // SAFETY: the buffer is live. Readers on other threads may overlap, so this makes no `&mut`.
    ptr::from_ref(unsafe { (*buffer).as_slice() }).cast_mut()
}

#[inline(always)]
pub fn size<T>(array: *mut [T]) -> i64 {
    array.len() as i64
}

#[inline(always)]
#[track_caller]
pub unsafe fn element<T>(array: *mut [T], index: i64) -> *mut T {
    if index as u64 >= array.len() as u64 {
        out_of_bounds(index, array.len());
    }
    // SAFETY: the index is within a live array.
    unsafe { array.cast::<T>().add(index as usize) }
}

/// A copy of the element with no share of its own, if there is such an element.
#[inline(always)]
pub unsafe fn copy_ahead<T>(array: *mut [T], index: i64) -> MaybeUninit<T> {
    if index as u64 >= array.len() as u64 {
        return MaybeUninit::uninit();
    }
    // SAFETY: the index is within a live array.
    unsafe { array.cast::<MaybeUninit<T>>().add(index as usize).read() }
}

/// The copy in place of the element, whose bounds check has shown that there is one.
#[inline(always)]
pub fn copied<T>(_: *const T, copy: &MaybeUninit<T>) -> *const T {
    copy.as_ptr()
}

/// Looks at the buffer only once `index` is computed, which may have grown it.
#[inline(always)]
#[track_caller]
pub unsafe fn buffer_element<T>(buffer: *mut Vec<T>, index: i64) -> *mut T {
    // SAFETY: the buffer is live.
    unsafe { element(elements(buffer), index) }
}

#[inline(always)]
#[track_caller]
pub unsafe fn set<T>(array: *mut [T], index: i64, value: T) {
    // SAFETY: the write is granted.
    unsafe { *element(array, index) = value }
}

#[inline(always)]
#[track_caller]
pub unsafe fn buffer_set<T>(buffer: *mut Vec<T>, index: i64, value: T) {
    // SAFETY: the write is granted.
    unsafe { set((*buffer).as_mut_slice(), index, value) }
}

#[inline(always)]
#[track_caller]
pub unsafe fn swap<T>(array: *mut [T], first: i64, second: i64) {
    // SAFETY: the write is granted, and `ptr::swap` allows one element twice.
    unsafe { ptr::swap(element(array, first), element(array, second)) }
}

#[inline]
#[track_caller]
pub unsafe fn split<T>(array: *mut [T], middle: i64) -> (*mut [T], *mut [T]) {
    if middle as u64 > array.len() as u64 {
        out_of_bounds(middle, array.len());
    }
    let (start, middle) = (array.cast::<T>(), middle as usize);
    // SAFETY: `middle` is at most the size of a live array.
    let rest = unsafe { start.add(middle) };
    (ptr::slice_from_raw_parts_mut(start, middle), ptr::slice_from_raw_parts_mut(rest, array.len() - middle))
}

#[inline]
pub unsafe fn push<T>(buffer: *mut Vec<T>, value: T) {
    // SAFETY: the write is granted.
    unsafe { (*buffer).push(value) }
}

#[inline]
#[track_caller]
pub unsafe fn pop<T>(buffer: *mut Vec<T>) -> T {
    // SAFETY: the write is granted.
    unsafe { (*buffer).pop() }.expect("`pop` on an empty buffer")
}

#[inline]
pub unsafe fn clear<T>(buffer: *mut Vec<T>) {
    // SAFETY: the write is granted.
    unsafe { (*buffer).clear() }
}
