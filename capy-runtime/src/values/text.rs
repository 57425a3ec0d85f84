//! Immutable strings that are cheap to share.

use super::prefix::Prefix;
use super::short::{self, Short};
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::ptr;

#[derive(Clone)]
pub struct Text(Bytes);

/// A text is `Short` whenever it fits. Every part is a whole word, so that a copy reads what a write wrote.
#[derive(Clone)]
#[repr(usize)]
enum Bytes {
    Short(Short),
    Literal(&'static str, Charset),
    Long(Prefix, Charset),
}

#[derive(Clone, Copy, PartialEq)]
#[repr(usize)]
enum Charset {
    Ascii,
    Unicode,
}

impl Charset {
    #[inline(always)]
    fn of(is_ascii: bool) -> Charset {
        if is_ascii { Charset::Ascii } else { Charset::Unicode }
    }
}

impl Text {
    /// Hides the method of `str`, which takes linear time.
    #[inline]
    pub fn is_ascii(&self) -> bool {
        match &self.0 {
            Bytes::Short(short) => short.is_ascii(),
            Bytes::Literal(_, charset) | Bytes::Long(_, charset) => *charset == Charset::Ascii,
        }
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        as_str(self)
    }
}

impl PartialEq for Text {
    #[inline]
    fn eq(&self, other: &Text) -> bool {
        match (&self.0, &other.0) {
            (Bytes::Short(left), Bytes::Short(right)) => left == right,
            _ => as_str(self) == as_str(other),
        }
    }
}

impl Hash for Text {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match &self.0 {
            Bytes::Short(short) => short.hash(hasher),
            _ => as_str(self).hash(hasher),
        }
    }
}

impl From<&str> for Text {
    #[inline]
    fn from(string: &str) -> Text {
        text_of(string)
    }
}

impl From<String> for Text {
    #[inline]
    fn from(string: String) -> Text {
        text(string)
    }
}

#[inline(always)]
pub fn literal(text: &'static str, is_ascii: bool) -> Text {
    Text(Short::new(text).map_or(Bytes::Literal(text, Charset::of(is_ascii)), Bytes::Short))
}

pub fn text(string: String) -> Text {
    if let Some(short) = Short::new(&string) {
        return Text(Bytes::Short(short));
    }
    let charset = Charset::of(string.is_ascii());
    Text(Bytes::Long(Prefix::new(string), charset))
}

#[inline]
pub fn char_text(character: char) -> Text {
    Text(Bytes::Short(Short::of_char(character)))
}

#[inline(always)]
pub fn text_of(string: &str) -> Text {
    match Short::new(string) {
        Some(short) => Text(Bytes::Short(short)),
        None => text(string.to_owned()),
    }
}

#[inline]
pub fn int_text(number: i64) -> Text {
    match Short::of_int(number) {
        Some(short) => Text(Bytes::Short(short)),
        None => text(number.to_string()),
    }
}

#[inline]
pub fn as_str(text: &Text) -> &str {
    match &text.0 {
        Bytes::Short(short) => short.as_str(),
        Bytes::Literal(text, _) => text,
        Bytes::Long(prefix, _) => prefix.as_str(),
    }
}

pub fn to_string(text: &Text) -> String {
    as_str(text).to_owned()
}

/// Takes the store, if no other text has it.
pub fn into_string(text: Text) -> String {
    match text.0 {
        Bytes::Long(prefix, _) => prefix.into_string(),
        _ => to_string(&text),
    }
}

#[inline]
pub fn concat(mut left: Text, right: &Text) -> Text {
    append(&mut left, right);
    left
}

/// Sums a run of strings with at most one new store.
#[inline(always)]
pub fn concat_all<const N: usize>(mut first: Text, rest: [Text; N]) -> Text {
    let size: usize = rest.iter().fold(first.len(), |size, piece| size + piece.len());
    if size > short::CAPACITY && !matches!(first.0, Bytes::Long(..)) {
        first = with_room(&first, size);
    }
    rest.iter().for_each(|piece| append(&mut first, piece));
    first
}

/// The caller appends until it has `size` bytes, which are too many for a short text.
fn with_room(start: &Text, size: usize) -> Text {
    let mut string: String = String::with_capacity(size + short::CAPACITY);
    string.push_str(start);
    Text(Bytes::Long(Prefix::new(string), Charset::of(start.is_ascii())))
}

/// `*place = *left + pieces`, without touching a count if `left` is that very place.
///
/// # Safety
/// Both pointers are live, and the write is granted.
#[inline]
pub unsafe fn concat_into<const N: usize>(left: *const Text, pieces: [Text; N], place: *mut Text) {
    // SAFETY: the caller's promise; each piece has a share of its own.
    unsafe {
        if !ptr::eq(left, place) {
            *place = (*left).clone();
        }
        pieces.iter().for_each(|piece| append(&mut *place, piece));
    }
}

#[inline(always)]
fn append(left: &mut Text, right: &Text) {
    let is_done = match (&mut left.0, &right.0) {
        (Bytes::Short(left), Bytes::Short(right)) => left.joined(right).map(|both| *left = both).is_some(),
        (Bytes::Long(prefix, charset), Bytes::Short(right)) => {
            (*charset == Charset::Unicode || right.is_ascii()) && prefix.append_short(*right)
        }
        _ => false,
    };
    if !is_done {
        append_on_heap(left, right);
    }
}

fn append_on_heap(left: &mut Text, right: &Text) {
    let both = Charset::of(left.is_ascii() && right.is_ascii());
    match &mut left.0 {
        Bytes::Long(prefix, charset) => {
            *charset = both;
            prefix.append(right);
        }
        _ => left.0 = Bytes::Long(Prefix::joined(left, right), both),
    }
}

static_assertions::assert_impl_all!(Text: Send, Sync);
