//! Immutable strings that are cheap to share.

use super::prefix::Prefix;
use super::short::Short;
use std::ptr;

#[derive(Clone)]
pub struct Text(Bytes);

#[derive(Clone)]
enum Bytes {
    Short(Short),
    Literal(&'static str),
    Long(Prefix),
}

#[inline(always)]
pub fn literal(text: &'static str) -> Text {
    Text(Short::new(text).map_or(Bytes::Literal(text), Bytes::Short))
}

pub fn text(string: String) -> Text {
    Text(Short::new(&string).map_or_else(|| Bytes::Long(Prefix::new(string)), Bytes::Short))
}

pub fn text_of(string: &str) -> Text {
    Short::new(string).map_or_else(|| text(string.to_owned()), |short| Text(Bytes::Short(short)))
}

#[inline]
pub fn int_text(number: i64) -> Text {
    Short::of_int(number).map_or_else(|| text(number.to_string()), |short| Text(Bytes::Short(short)))
}

#[inline]
pub fn as_str(text: &Text) -> &str {
    match &text.0 {
        Bytes::Short(short) => short.as_str(),
        Bytes::Literal(text) => text,
        Bytes::Long(prefix) => prefix.as_str(),
    }
}

pub fn to_string(text: &Text) -> String {
    as_str(text).to_owned()
}

#[inline]
pub fn concat(mut left: Text, right: &Text) -> Text {
    append(&mut left, right);
    left
}

/// `*place = *left + right`, without touching a count if `left` is that very place.
///
/// # Safety
/// Both pointers are live, and the write is granted.
#[inline]
pub unsafe fn concat_into(left: *const Text, right: Text, place: *mut Text) {
    // SAFETY: the caller's promise; `right` has a share of its own.
    unsafe {
        if !ptr::eq(left, place) {
            *place = (*left).clone();
        }
        append(&mut *place, &right);
    }
}

#[inline(always)]
fn append(left: &mut Text, right: &Text) {
    if let (Bytes::Short(left), Bytes::Short(right)) = (&mut left.0, &right.0)
        && let Some(both) = left.joined(right)
    {
        *left = both;
    } else {
        append_on_heap(left, as_str(right));
    }
}

fn append_on_heap(left: &mut Text, right: &str) {
    match &mut left.0 {
        Bytes::Long(prefix) => prefix.append(right),
        _ => left.0 = Bytes::Long(Prefix::joined(as_str(left), right)),
    }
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
