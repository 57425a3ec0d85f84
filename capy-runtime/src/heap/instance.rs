//! Values that dispatch through a table: instances of traits, and polymorphic values.

use super::handle::Handle;
use std::ptr::{self, NonNull};

/// The table has one function for each method and list of type arguments that the program calls.
#[repr(C)]
pub struct Table<const METHODS: usize> {
    /// Appends the instance as `println` shows it.
    pub show: unsafe fn(&mut String, &Instance),
    pub methods: [*const (); METHODS],
}

/// A table of any length, in one word.
#[derive(Clone, Copy)]
pub struct TablePointer(NonNull<Table<0>>);

// SAFETY: a table is constant, and its pointers are to functions.
unsafe impl Send for TablePointer {}
// SAFETY: as for `Send`.
unsafe impl Sync for TablePointer {}

#[inline(always)]
pub fn table<const METHODS: usize>(table: &'static Table<METHODS>) -> TablePointer {
    TablePointer(NonNull::from(table).cast())
}

#[derive(Clone)]
pub struct Instance {
    pub object: Handle<()>,
    table: TablePointer,
}

#[inline]
pub fn upcast<T>(object: Handle<T>, table: TablePointer) -> Instance {
    let pointer = object.pointer.cast();
    Instance { object: object.pointing_at(pointer), table }
}

#[inline(always)]
pub fn downcast<T>(instance: &Instance) -> &Handle<T> {
    // SAFETY: handles to sized types have one layout, and following a pointer is `unsafe` by itself.
    unsafe { &*ptr::from_ref(&instance.object).cast() }
}

/// # Safety
/// The instance is pure, so its `toString` may run.
pub unsafe fn show_instance(out: &mut String, instance: &Instance) {
    // SAFETY: the table is static and made for the instance's class, and every table starts alike.
    unsafe { (instance.table.0.as_ref().show)(out, instance) }
}

/// # Safety
/// The table has a function of type `F` at `index`.
#[inline(always)]
pub unsafe fn method<F>(instance: &Instance, index: usize) -> F {
    // SAFETY: the caller's promise.
    unsafe { (&raw const (*instance.table.0.as_ptr()).methods).cast::<F>().add(index).read() }
}

static_assertions::assert_eq_size!(*const (), unsafe fn());
static_assertions::assert_impl_all!(Instance: Send, Sync);
