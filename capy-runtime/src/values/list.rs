//! Immutable lists that share their tails. No operation recurses.

use crate::count::Count;
use std::mem::ManuallyDrop;
use std::ptr::NonNull;

/// One share in a node. The compiler's drop check would give up on deeply nested lists of `Arc`s.
pub struct List<T>(Option<NonNull<Node<T>>>);

struct Node<T> {
    count: Count,
    head: T,
    tail: List<T>,
}

// SAFETY: the bounds of `Arc<Node<T>>`.
unsafe impl<T: Send + Sync> Send for List<T> {}
// SAFETY: the bounds of `Arc<Node<T>>`.
unsafe impl<T: Send + Sync> Sync for List<T> {}

impl<T> List<T> {
    #[inline]
    fn node(&self) -> Option<&Node<T>> {
        // SAFETY: the list holds a count on its node.
        self.0.map(|node| unsafe { node.as_ref() })
    }
}

impl<T> Clone for List<T> {
    #[inline]
    fn clone(&self) -> List<T> {
        if let Some(node) = self.node() {
            node.count.add_share();
        }
        List(self.0)
    }
}

impl<T> Drop for List<T> {
    #[inline]
    fn drop(&mut self) {
        while let Some(node) = self.0.take() {
            // SAFETY: this list's share is given up once, and the last one takes back the box of `cons`.
            let Node { head, tail, .. } = unsafe {
                if !node.as_ref().count.remove_share() {
                    return;
                }
                *Box::from_raw(node.as_ptr())
            };
            // If dropping the head panics, `tail` is still dropped.
            drop(head);
            self.0 = ManuallyDrop::new(tail).0;
        }
    }
}

#[inline]
pub fn nil<T: 'static>() -> List<T> {
    List(None)
}

/// Elements are `'static` since the drop check does not see them.
#[inline]
pub fn cons<T: 'static>(head: T, tail: List<T>) -> List<T> {
    List(Some(NonNull::from(Box::leak(Box::new(Node { count: Count::one(), head, tail })))))
}

pub fn list<T: 'static>(elements: Vec<T>) -> List<T> {
    elements.into_iter().rfold(nil(), |tail, head| cons(head, tail))
}

pub fn list_of<T, U: 'static>(elements: &[T], mut convert: impl FnMut(&T) -> U) -> List<U> {
    elements.iter().rfold(nil(), |tail, head| cons(convert(head), tail))
}

pub fn list_to_vec<T, U>(list: &List<T>, convert: impl FnMut(&T) -> U) -> Vec<U> {
    items(list).map(convert).collect()
}

#[inline]
pub fn items<T>(list: &List<T>) -> impl Iterator<Item = &T> {
    let mut rest = list;
    std::iter::from_fn(move || {
        let head;
        (head, rest) = uncons(rest)?;
        Some(head)
    })
}

/// The head and the tail.
#[inline(always)]
pub fn uncons<T>(list: &List<T>) -> Option<(&T, &List<T>)> {
    list.node().map(|node| (&node.head, &node.tail))
}

#[inline]
pub fn map<T, U: 'static>(elements: &List<T>, change: impl FnMut(&T) -> U) -> List<U> {
    list(list_to_vec(elements, change))
}

static_assertions::assert_eq_size!(List<i64>, usize);
static_assertions::assert_impl_all!(List<i64>: Send, Sync);
static_assertions::assert_not_impl_any!(List<std::cell::Cell<i64>>: Send, Sync);
