//! The pieces from which the generator builds `==` and a hash for each type. Neither overflows the stack.

use super::list::{List, items};
use foldhash::SharedSeed;
use foldhash::fast::FoldHasher;
use std::hash::{BuildHasher, Hash, Hasher, RandomState};
use std::mem;
use std::sync::OnceLock;

const MOST_NESTED: u32 = 64;

type Visit<'a, State> = Box<dyn FnOnce(&mut Walk<State>) -> bool + 'a>;

/// A walk over a value, which puts off the parts that lie too deep. A visit that gives `false` ends it.
pub struct Walk<State> {
    state: State,
    depth: u32,
    put_off: Vec<Visit<'static, State>>,
}

pub type Comparing = Walk<()>;
pub type Hashing = Walk<FoldHasher<'static>>;

impl<State> Walk<State> {
    #[inline(always)]
    fn new(state: State) -> Walk<State> {
        Walk { state, depth: 0, put_off: Vec::new() }
    }

    #[inline(always)]
    fn finish(&mut self) -> bool {
        while let Some(visit) = self.put_off.pop() {
            if !visit(self) {
                return false;
            }
        }
        true
    }
}

/// # Safety
/// What `visit` borrows is a part of the value that is walked, and so outlives the walk.
#[inline]
pub unsafe fn deeper<State>(walk: &mut Walk<State>, visit: impl FnOnce(&mut Walk<State>) -> bool) -> bool {
    if walk.depth == MOST_NESTED {
        // SAFETY: the caller's promise.
        walk.put_off
            .push(unsafe { mem::transmute::<Visit<'_, State>, Visit<'static, State>>(Box::new(visit)) });
        return true;
    }
    walk.depth += 1;
    let goes_on = visit(walk);
    walk.depth -= 1;
    goes_on
}

#[inline(always)]
pub fn compare(equal: impl FnOnce(&mut Comparing) -> bool) -> bool {
    let mut walk = Walk::new(());
    equal(&mut walk) && walk.finish()
}

#[inline]
pub fn lists_equal<T>(left: &List<T>, right: &List<T>, mut equal: impl FnMut(&T, &T) -> bool) -> bool {
    let mut right = items(right);
    items(left).all(|left| right.next().is_some_and(|right| equal(left, right))) && right.next().is_none()
}

#[inline(always)]
pub fn hash_leaf<T: Hash>(walk: &mut Hashing, value: &T) {
    value.hash(&mut walk.state);
}

#[inline]
pub fn hash_list<T>(walk: &mut Hashing, list: &List<T>, hash: impl Fn(&mut Hashing, &T)) {
    let size = items(list).map(|element| hash(walk, element)).count();
    hash_leaf(walk, &size);
}

/// The secret of one table. It comes from the operating system, through the keys of std's own tables.
#[derive(Clone, Copy)]
pub(crate) struct Seed(u64, &'static SharedSeed);

impl Seed {
    pub(crate) fn secret() -> Seed {
        static SHARED: OnceLock<SharedSeed> = OnceLock::new();
        let random = || RandomState::new().hash_one(());
        Seed(random(), SHARED.get_or_init(|| SharedSeed::from_u64(random())))
    }

    #[inline(always)]
    pub(crate) fn hash(self, feed: impl FnOnce(&mut Hashing)) -> u64 {
        let mut walk = Walk::new(FoldHasher::with_seed(self.0, self.1));
        feed(&mut walk);
        walk.finish();
        walk.state.finish()
    }
}
