//! Sets whose keys have positions, in the order of insertion.
//!
//! A function that takes a pointer is safe to call if the set is live and the checker has granted the read or
//! the write. It takes the key type's `rules` where the caller knows them, so that they can be inlined.

#![expect(clippy::missing_safety_doc, reason = "the module states the one contract")]

use super::sequence::element;
use crate::values::comparison::{Hashing, Seed};
use hashbrown::HashTable;
use std::ptr;

pub struct Rules<T> {
    pub hash: fn(&mut Hashing, &T),
    pub equal: fn(&T, &T) -> bool,
}

pub struct Set<T> {
    keys: Vec<T>,
    slots: HashTable<Slot>,
    seed: Seed,
    /// For code that is generic in a type that Rust chooses.
    rules: Rules<T>,
}

/// It keeps the hash, so that growing reads no key.
#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    position: u32,
}

/// The table looks at both ends of a hash.
#[inline(always)]
fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9e37_79b9_0000_0001)
}

impl<T> Set<T> {
    #[inline(always)]
    fn rules(&self, known: Option<Rules<T>>) -> Rules<T> {
        known.unwrap_or(Rules { ..self.rules })
    }

    #[inline(always)]
    fn hash(&self, key: &T, rules: &Rules<T>) -> u32 {
        let hash = self.seed.hash(|walk| (rules.hash)(walk, key));
        (hash ^ (hash >> 32)) as u32
    }

    /// Out of line, so that updating a known key is no more than a search.
    #[inline(never)]
    #[track_caller]
    fn add(&mut self, key: T, hash: u32) -> u32 {
        let position = u32::try_from(self.keys.len()).expect("a set or a map has at most 2^32 keys");
        self.keys.push(key);
        self.slots.insert_unique(spread(hash), Slot { hash, position }, |slot| spread(slot.hash));
        position
    }
}

pub fn new_set<T: Clone>(keys: Vec<T>, rules: Rules<T>) -> Set<T> {
    let mut set = Set { keys: Vec::new(), slots: HashTable::new(), seed: Seed::secret(), rules };
    for key in &keys {
        // SAFETY: the set has no alias yet.
        unsafe { set_insert(&raw mut set, key, None) };
    }
    set
}

/// The keys, for reading, until the set next changes.
#[inline(always)]
pub unsafe fn keys<T>(set: *mut Set<T>) -> *mut [T] {
    // SAFETY: the set is live. Readers on other threads may overlap, so this makes no `&mut`.
    ptr::from_ref(unsafe { (*set).keys.as_slice() }).cast_mut()
}

#[inline(always)]
#[track_caller]
pub unsafe fn set_element<T>(set: *mut Set<T>, position: i64) -> *mut T {
    // SAFETY: the set is live.
    unsafe { element(keys(set), position) }
}

/// The key's position, or -1.
#[inline(always)]
pub unsafe fn set_find<T>(set: *mut Set<T>, key: &T, rules: Option<Rules<T>>) -> i64 {
    // SAFETY: the read is granted.
    let set = unsafe { &*set };
    let rules = set.rules(rules);
    let is_it = |slot: &Slot| (rules.equal)(&set.keys[slot.position as usize], key);
    set.slots.find(spread(set.hash(key, &rules)), is_it).map_or(-1, |slot| slot.position.into())
}

/// The key's position, which is the last if the key is new.
#[inline(always)]
#[track_caller]
pub unsafe fn set_insert<T: Clone>(set: *mut Set<T>, key: &T, rules: Option<Rules<T>>) -> i64 {
    // SAFETY: the write is granted. No reference into the set lasts over a write, so `key` lies outside it.
    let set = unsafe { &mut *set };
    let rules = set.rules(rules);
    let hash = set.hash(key, &rules);
    let is_it = |slot: &Slot| (rules.equal)(&set.keys[slot.position as usize], key);
    match set.slots.find(spread(hash), is_it) {
        Some(known) => known.position.into(),
        None => set.add(key.clone(), hash).into(),
    }
}

/// Moves the last key to `position`, in place of the one there.
#[inline]
#[track_caller]
pub unsafe fn set_remove<T>(set: *mut Set<T>, position: i64, rules: Option<Rules<T>>) {
    // SAFETY: the write is granted. The first call checks the position.
    let set = unsafe {
        set_element(set, position);
        &mut *set
    };
    let (rules, position, last) = (set.rules(rules), position as usize, set.keys.len() - 1);
    let [removed, moved] = [position, last].map(|at| spread(set.hash(&set.keys[at], &rules)));
    if let Ok(slot) = set.slots.find_entry(removed, |slot| slot.position as usize == position) {
        slot.remove();
    }
    if let Some(slot) = set.slots.find_mut(moved, |slot| slot.position as usize == last) {
        slot.position = position as u32;
    }
    set.keys.swap_remove(position);
}

pub unsafe fn set_clear<T>(set: *mut Set<T>) {
    // SAFETY: the write is granted.
    let set = unsafe { &mut *set };
    set.slots.clear();
    set.keys.clear();
}
