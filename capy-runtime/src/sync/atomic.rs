//! An integer or a flag that threads share.

use crate::threads::polling::poll;
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;
use std::sync::atomic::AtomicI64;
use std::sync::atomic::Ordering::SeqCst;

/// A block's `Atomic[Int]` or `Atomic[Bool]`, for `T` of `i64` or `bool`.
///
/// Clones share one value, and every operation is sequentially consistent.
///
/// ```
/// let hits = capy_runtime::Atomic::new(0);
/// let same = hits.clone();
/// std::thread::spawn(move || same.add(2)).join().unwrap();
/// assert!(hits.compare_and_set(2, 5));
/// assert_eq!(hits.get(), 5);
/// ```
#[derive(Clone)]
pub struct Atomic<T> {
    word: Arc<AtomicI64>,
    content: PhantomData<T>,
}

/// What an [`Atomic`] can hold. Other crates cannot name it.
pub trait Word: Copy + Into<i64> {
    fn from_word(word: i64) -> Self;
}

impl Word for i64 {
    #[inline]
    fn from_word(word: i64) -> i64 {
        word
    }
}

impl Word for bool {
    #[inline]
    fn from_word(word: i64) -> bool {
        word != 0
    }
}

impl<T: Word> Atomic<T> {
    /// Makes one that shares its value with no other.
    pub fn new(value: T) -> Atomic<T> {
        Atomic { word: Arc::new(AtomicI64::new(value.into())), content: PhantomData }
    }

    /// Reads the value.
    #[inline]
    pub fn get(&self) -> T {
        poll();
        T::from_word(self.word.load(SeqCst))
    }

    /// Overwrites the value.
    #[inline]
    pub fn set(&self, value: T) {
        self.word.store(value.into(), SeqCst);
    }

    /// Stores `next` if the value is `old`, and says whether it was.
    #[inline]
    pub fn compare_and_set(&self, old: T, next: T) -> bool {
        poll();
        self.word.compare_exchange(old.into(), next.into(), SeqCst, SeqCst).is_ok()
    }
}

impl Atomic<i64> {
    /// Adds `amount`, wrapping on overflow, and gives the old value.
    #[inline]
    pub fn add(&self, amount: i64) -> i64 {
        if amount == 0 { self.get() } else { self.word.fetch_add(amount, SeqCst) }
    }
}

impl<T: Word + fmt::Debug> fmt::Debug for Atomic<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Atomic").field(&T::from_word(self.word.load(SeqCst))).finish()
    }
}

static_assertions::assert_impl_all!(Atomic<bool>: Send, Sync);
