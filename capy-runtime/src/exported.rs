//! The structs of exported classes.
//!
//! A block's module has one type, its link, for each such class. Both the object's type and the struct's are
//! found from the link, so no conversion here rests on what a name means in the host.

use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::{fmt, ptr};

pub trait Class: Sized {
    /// What Capybara holds for an instance.
    type Object;
}

pub trait Exported: Class {
    /// What Rust holds for an instance.
    type Struct;

    /// The tuple constructor of the struct, which has this type only if it holds the object and no more.
    const CONSTRUCTOR: fn(Sealed<Self>) -> Self::Struct;
}

/// The only field of an exported struct. Safe code beside the block can name it but not open it.
#[repr(transparent)]
pub struct Sealed<Link: Class>(Link::Object, PhantomData<fn(Link) -> Link>);

impl<Link: Class> fmt::Debug for Sealed<Link> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

/// A struct of one field that is no larger than the field starts with it, whatever its `repr` is.
const fn require_one_layout<Link: Exported>() {
    assert!(size_of::<Link::Struct>() == size_of::<Link::Object>());
    assert!(align_of::<Link::Struct>() == align_of::<Link::Object>());
}

#[inline(always)]
pub fn object_in<Link: Exported>(instance: *mut Link::Struct) -> *mut Link::Object {
    const { require_one_layout::<Link>() };
    instance.cast()
}

#[inline(always)]
pub fn struct_around<Link: Exported>(object: *mut Link::Object) -> *mut Link::Struct {
    const { require_one_layout::<Link>() };
    object.cast()
}

/// # Safety
/// `object` owns all that it may write.
#[inline]
pub unsafe fn seal<Link: Exported>(object: Link::Object) -> Link::Struct {
    Link::CONSTRUCTOR(Sealed(object, PhantomData))
}

/// # Safety
/// Only checked code gets the object.
#[inline]
pub unsafe fn unseal<Link: Exported>(instance: Link::Struct) -> Link::Object {
    let mut instance = ManuallyDrop::new(instance);
    // SAFETY: the struct holds just the object, and is not dropped.
    unsafe { object_in::<Link>(&raw mut *instance).read() }
}

/// # Safety
/// The object never changes, and only checked code gets it.
#[inline]
pub unsafe fn share_object<Link: Exported<Object: Clone>>(instance: &Link::Struct) -> Link::Object {
    // SAFETY: the struct holds just the object, which is only read.
    unsafe { (*object_in::<Link>(ptr::from_ref(instance).cast_mut())).clone() }
}

/// # Safety
/// The object never changes.
#[inline]
pub unsafe fn clone_sealed<Link: Class<Object: Clone>>(sealed: &Sealed<Link>) -> Sealed<Link> {
    Sealed(sealed.0.clone(), PhantomData)
}

#[cfg(test)]
mod tests {
    struct Link;

    impl super::Class for Link {
        type Object = [u8; 3];
    }

    static_assertions::assert_eq_size!(super::Sealed<Link>, [u8; 3]);
    static_assertions::assert_not_impl_any!(super::Sealed<Link>: Clone, Default);
}
