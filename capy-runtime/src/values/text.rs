//! Immutable strings that are cheap to share.

use super::prefix::Prefix;
use super::short::Short;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::ptr;

#[derive(Clone)]
pub struct Text(Bytes);

/// A text is `Short` whenever it fits. The others say whether they are ASCII.
#[derive(Clone)]
enum Bytes {
    Short(Short),
    Literal(&'static str, bool),
    Long(Prefix, bool),
}

impl Text {
    /// Hides the method of `str`, which takes linear time.
    #[inline]
    pub fn is_ascii(&self) -> bool {
        match &self.0 {
            Bytes::Short(short) => short.is_ascii(),
            Bytes::Literal(_, is_ascii) | Bytes::Long(_, is_ascii) => *is_ascii,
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
    Text(Short::new(text).map_or(Bytes::Literal(text, is_ascii), Bytes::Short))
}

pub fn text(string: String) -> Text {
    if let Some(short) = Short::new(&string) {
        return Text(Bytes::Short(short));
    }
    let is_ascii = string.is_ascii();
    Text(Bytes::Long(Prefix::new(string), is_ascii))
}

#[inline]
pub fn char_text(character: char) -> Text {
    Text(Bytes::Short(Short::of_char(character)))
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
        Bytes::Literal(text, _) => text,
        Bytes::Long(prefix, _) => prefix.as_str(),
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
        append_on_heap(left, right);
    }
}

fn append_on_heap(left: &mut Text, right: &Text) {
    match &mut left.0 {
        Bytes::Long(prefix, is_ascii) => {
            *is_ascii &= right.is_ascii();
            prefix.append(right);
        }
        _ => left.0 = Bytes::Long(Prefix::joined(left, right), left.is_ascii() && right.is_ascii()),
    }
}

static_assertions::assert_impl_all!(Text: Send, Sync);
