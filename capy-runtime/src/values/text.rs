//! Immutable strings that are cheap to share.

use crate::heap::handle::{Handle, alloc, unowned};
use std::ptr;

/// Points at a literal, or into a `String` that it owns a share of and that nothing changes.
#[derive(Clone)]
pub struct Text(Handle<str>);

#[inline]
pub fn literal(text: &'static str) -> Text {
    Text(unowned(ptr::from_ref(text).cast_mut()))
}

pub fn text(string: String) -> Text {
    // SAFETY: any thread may drop a `String`, and the new one is live.
    unsafe {
        let string = alloc(string);
        let bytes = ptr::from_ref((*string.pointer).as_str()).cast_mut();
        Text(string.pointing_at(bytes))
    }
}

pub fn text_of(string: &str) -> Text {
    text(string.to_owned())
}

#[inline]
pub fn as_str(text: &Text) -> &str {
    // SAFETY: the handle is private, so its string is never released or changed.
    unsafe { &*text.0.pointer }
}

pub fn to_string(text: &Text) -> String {
    as_str(text).to_owned()
}

pub fn concat(left: &Text, right: &Text) -> Text {
    text([as_str(left), as_str(right)].concat())
}

pub fn text_size(text: &Text) -> i64 {
    as_str(text).chars().count() as i64
}

#[track_caller]
pub fn parse_int(text: &Text) -> i64 {
    parse(as_str(text), "an Int")
}

#[track_caller]
pub fn parse_double(text: &Text) -> f64 {
    parse(as_str(text), "a Double")
}

#[track_caller]
fn parse<T: std::str::FromStr>(text: &str, kind: &str) -> T {
    let Ok(number) = text.parse() else { panic!("{text:?} is not {kind}") };
    number
}

static_assertions::assert_impl_all!(Text: Send, Sync);
