//! Values that dispatch through a table: instances of traits, and polymorphic values.

use super::handle::Handle;
use std::{mem, ptr};

/// The table has one function for each method and list of type arguments that the program calls.
pub struct Table {
    pub name: &'static str,
    pub methods: &'static [*const ()],
}

#[derive(Clone)]
pub struct Instance {
    pub object: Handle<()>,
    table: &'static Table,
}

// SAFETY: a table is constant, and its pointers are to functions.
unsafe impl Sync for Table {}

#[inline]
pub fn upcast<T>(object: Handle<T>, table: &'static Table) -> Instance {
    let pointer = object.pointer.cast();
    Instance { object: object.pointing_at(pointer), table }
}

#[inline(always)]
pub fn downcast<T>(instance: &Instance) -> &Handle<T> {
    // SAFETY: handles to sized types have one layout, and following a pointer is `unsafe` by itself.
    unsafe { &*ptr::from_ref(&instance.object).cast() }
}

pub fn class_name(instance: &Instance) -> &'static str {
    instance.table.name
}

/// # Safety
/// The table has a function of type `F` at `index`.
#[inline(always)]
pub unsafe fn method<F>(instance: &Instance, index: usize) -> F {
    // SAFETY: the caller's promise.
    unsafe { mem::transmute_copy(instance.table.methods.get_unchecked(index)) }
}

static_assertions::assert_eq_size!(*const (), unsafe fn());
static_assertions::assert_impl_all!(Instance: Send, Sync);
