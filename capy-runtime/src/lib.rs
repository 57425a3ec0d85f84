//! System Capybara as a Rust macro: free aliasing, checked parallelism, no locks.
//!
//! Start at [`capy!`].

mod boundary;
mod chunks;
mod count;
mod exported;
mod heap;
mod holders;
mod monitor;
mod report;
mod sync;
mod threads;
mod values;

pub use report::Report;
pub use sync::atomic::Atomic;
pub use sync::channel::Channel;
pub use threads::spawn::ThreadHandle;

/// Checks a block of Capybara at compile time and expands it to plain Rust.
///
/// Names and closures may alias mutable state freely. The checker proves that the two sides of a `par`
/// never race and that nothing is used after it is consumed, so the expansion needs no locks.
///
/// A block with no `pub` item is an expression, whose value is its last statement's. `extern val` brings
/// Rust values in.
///
/// ```
/// use capy_runtime::capy;
///
/// let factor = 10;
/// let total: i64 = capy! {
///     extern val factor: Int
///     val a = alloc(1)
///     val b = alloc(2)
///     val scale = (cell: Ref[Int]^) => cell := read(cell) * factor
///     par(scale(a), scale(b))
///     read(a) + read(b)
/// };
/// assert_eq!(total, 30);
/// ```
///
/// With `scale(a)` on both sides, the build fails with a `[separation]` error on that line.
///
/// A block with a `pub def` or a `pub class` expands to Rust items.
///
/// ```
/// capy_runtime::capy! {
///     /// Doubles each element in place.
///     pub def double(xs: Array[Int]^): Unit =
///         for i <- 0 until xs.size do xs(i) = xs(i) * 2
/// }
///
/// let mut numbers = [1, 2, 3];
/// double(&mut numbers);
/// assert_eq!(numbers, [2, 4, 6]);
/// ```
///
/// Options stand first in the block. `#![capy(sequential)]` runs each `par` left to right on one thread.
/// `#![capy(monitor)]` checks again at run time that nothing is used after its `dealloc` and that the sides
/// of a `par` do not interfere.
#[macro_export]
macro_rules! capy {
    ($($source:tt)*) => {
        $crate::__private::expand! { $crate { $($source)* } }
    };
}

/// What generated code calls. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use crate::boundary::*;
    pub use crate::chunks::*;
    pub use crate::exported::*;
    pub use crate::heap::arena::*;
    pub use crate::heap::handle::*;
    pub use crate::heap::instance::*;
    pub use crate::heap::owner::{Object, VisitPart};
    pub use crate::heap::sequence::*;
    pub use crate::heap::set::*;
    pub use crate::heap::shared::*;
    pub use crate::heap::slot::*;
    pub use crate::heap::task::{owning_closure, share_if_owning, share_of};
    pub use crate::holders::*;
    pub use crate::monitor::*;
    pub use crate::report::report;
    pub use crate::sync::atomic::Atomic;
    pub use crate::sync::channel::{Channel, bounded_channel, converted_channel};
    pub use crate::sync::mutex::Mutex;
    pub use crate::sync::primitives::*;
    pub use crate::threads::fork::{waiting_in_turn, waiting_par};
    pub use crate::threads::par::*;
    pub use crate::threads::spawn::*;
    pub use crate::values::comparison::*;
    pub use crate::values::faults::*;
    pub use crate::values::list::*;
    pub use crate::values::show::*;
    pub use crate::values::text::*;
    pub use capy_macros::{expand, explain};
    pub use std::cmp::PartialEq;
    pub use std::convert::{Infallible as Never, identity};
    pub use std::fmt::{self, Debug};
    pub use std::hint::black_box;
    pub use std::marker::{Copy, PhantomData, Send, Sync};
    pub use std::mem::drop;
    pub use std::ops::{Fn, FnMut};
    pub use std::option::Option::{self, None, Some};
    pub use std::prelude::rust_2024 as prelude;
    pub use std::primitive::{bool, char, f32, f64, i8, i16, i32, i64, str, u8, u16, u32, u64};
    pub use std::result::Result::{self, Err, Ok};
    pub use std::{boxed::Box, clone::Clone, string::String, vec::Vec};
    pub use std::{compile_error, concat, format};
}
