//! The nodes of one owner. They stay where they are made, and end all at once with the arena.

use std::any::{Any, TypeId};
use std::hash::{Hash, Hasher};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::ptr::{self, NonNull};

const FIRST_CHUNK: usize = 8;

/// The address of a node. Copying, comparing or hashing it never follows the pointer, so it may dangle.
pub struct Node<T>(NonNull<T>);

// SAFETY: following the pointer is `unsafe`, and rests on the checker's proof that threads do not interfere.
unsafe impl<T> Send for Node<T> {}
// SAFETY: as for `Send`.
unsafe impl<T> Sync for Node<T> {}
impl<T> UnwindSafe for Node<T> {}
impl<T> RefUnwindSafe for Node<T> {}
impl<T> Copy for Node<T> {}

impl<T> Clone for Node<T> {
    #[inline(always)]
    fn clone(&self) -> Node<T> {
        *self
    }
}

impl<T> PartialEq for Node<T> {
    #[inline(always)]
    fn eq(&self, other: &Node<T>) -> bool {
        self.0 == other.0
    }
}

impl<T> Hash for Node<T> {
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.addr().hash(state);
    }
}

/// A `Chunks<T>` for each type of node, beside the id of `T`.
pub struct Arena(Vec<(TypeId, Box<dyn Any>)>);

/// No chunk grows past the room that it starts with, and each has twice that of the one before.
struct Chunks<T> {
    full: Vec<Vec<T>>,
    open: Vec<T>,
}

impl<T> Chunks<T> {
    #[cold]
    fn open_next(&mut self) {
        let next: Vec<T> = Vec::with_capacity(2 * self.open.capacity());
        self.full.push(std::mem::replace(&mut self.open, next));
    }
}

impl Arena {
    #[inline]
    fn chunks<T: 'static>(&mut self) -> &mut Chunks<T> {
        let found: Option<usize> = self.0.iter().position(|entry| entry.0 == TypeId::of::<T>());
        let position: usize = found.unwrap_or_else(|| self.add_chunks::<T>());
        // SAFETY: the id beside it is that of `T`.
        unsafe { &mut *ptr::from_mut(&mut *self.0[position].1).cast() }
    }

    #[cold]
    fn add_chunks<T: 'static>(&mut self) -> usize {
        let chunks: Chunks<T> = Chunks { full: Vec::new(), open: Vec::with_capacity(FIRST_CHUNK) };
        self.0.push((TypeId::of::<T>(), Box::new(chunks)));
        self.0.len() - 1
    }

    #[inline]
    fn place<T: 'static>(&mut self, value: T) -> NonNull<T> {
        let chunks: &mut Chunks<T> = self.chunks();
        if chunks.open.len() == chunks.open.capacity() {
            chunks.open_next();
        }
        let position: usize = chunks.open.len();
        chunks.open.push(value);
        // SAFETY: the element was just pushed. This makes no reference to the older ones, whose pointers stay good.
        unsafe { NonNull::new_unchecked(chunks.open.as_mut_ptr().add(position)) }
    }
}

pub fn new_arena() -> Arena {
    Arena(Vec::new())
}

/// # Safety
/// The arena is live, and the checker has granted the write.
#[inline]
pub unsafe fn new_node<T: 'static>(arena: *mut Arena, value: T) -> Node<T> {
    // SAFETY: the caller's promise.
    let arena: &mut Arena = unsafe { &mut *arena };
    // A node with no fields needs an address of its own all the same.
    Node(if size_of::<T>() == 0 { arena.place((value, 0_u8)).cast() } else { arena.place(value) })
}

/// The fields of a node. Naming its arena keeps that alive for the access.
#[inline(always)]
pub fn node_in<T>(_: *mut Arena, node: Node<T>) -> *mut T {
    node.0.as_ptr()
}

static_assertions::assert_eq_size!(Option<Node<(i64, i64)>>, usize);
