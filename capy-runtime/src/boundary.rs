//! What values need to cross between Rust and Capybara.

use std::cell::UnsafeCell;
use std::{fmt, ptr};

/// A value whose sharing between threads the checker vouches for, where Rust's types cannot.
pub struct Unchecked<T>(UnsafeCell<T>);

// SAFETY: the promise of `new`.
unsafe impl<T> Send for Unchecked<T> {}
// SAFETY: a shared one gives out only a raw pointer.
unsafe impl<T> Sync for Unchecked<T> {}
impl<T> std::panic::RefUnwindSafe for Unchecked<T> {}
impl<T> std::panic::UnwindSafe for Unchecked<T> {}

impl<T> Unchecked<T> {
    /// # Safety
    /// The value is used and dropped only on threads where that is sound.
    #[inline]
    pub unsafe fn new(value: T) -> Unchecked<T> {
        Unchecked(UnsafeCell::new(value))
    }

    #[inline(always)]
    pub fn get(this: &Unchecked<T>) -> *mut T {
        this.0.get()
    }

    pub(crate) fn into_inner(self) -> T {
        self.0.into_inner()
    }
}

/// A converted copy of something that is lent for writing. It is written back at the end, even in a panic.
pub struct Mirror<T, F: FnMut(&T)> {
    pub copy: T,
    write_back: F,
}

pub fn mirror<T, F: FnMut(&T)>(copy: T, write_back: F) -> Mirror<T, F> {
    Mirror { copy, write_back }
}

impl<T, F: FnMut(&T)> Drop for Mirror<T, F> {
    fn drop(&mut self) {
        (self.write_back)(&self.copy);
    }
}

pub fn convert_all<T, U>(elements: &[T], convert: impl FnMut(&T) -> U) -> Vec<U> {
    elements.iter().map(convert).collect()
}

pub fn overwrite<T>(elements: &mut [T], new: Vec<T>) {
    elements.iter_mut().zip(new).for_each(|(element, new)| *element = new);
}

/// The checker lets nothing write through the result.
#[inline(always)]
pub fn from_shared<T: ?Sized>(reference: &T) -> *mut T {
    ptr::from_ref(reference).cast_mut()
}

#[inline(always)]
pub fn from_exclusive<T: ?Sized>(reference: &mut T) -> *mut T {
    reference
}

/// Shows a case of a `pub enum` as a derived `Debug` would.
pub fn debug_case(
    out: &mut fmt::Formatter<'_>,
    name: &str,
    fields: &[(&str, &dyn fmt::Debug)],
) -> fmt::Result {
    fields.iter().fold(&mut out.debug_struct(name), |case, (name, value)| case.field(name, value)).finish()
}

/// Implemented by the type that stands for an `extern type` or a `pub enum` in its block's module.
pub trait Extern {
    type Type;
}

/// Compiles only for a type that an `extern type` may name.
pub const fn extern_type<T: Send + Sync + 'static>() {}

/// Lets an `extern val` name either a reference or the variable to borrow.
pub trait Lend {
    #[inline(always)]
    fn __capy_lend(&self) -> &Self {
        self
    }

    #[inline(always)]
    fn __capy_lend_mut(&mut self) -> &mut Self {
        self
    }
}

impl<T: ?Sized> Lend for T {}
