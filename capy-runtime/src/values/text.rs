//! Immutable strings that are cheap to share.

use super::prefix::Prefix;
use std::str;

/// The most bytes that a text holds without the heap.
const SHORT: usize = 22;

#[derive(Clone)]
pub struct Text(Bytes);

#[derive(Clone)]
enum Bytes {
    Literal(&'static str),
    /// That many of the bytes are UTF-8.
    Short(u8, [u8; SHORT]),
    Long(Prefix),
}

#[inline]
pub fn literal(text: &'static str) -> Text {
    Text(Bytes::Literal(text))
}

pub fn text(string: String) -> Text {
    Text(short(&string, "").unwrap_or_else(|| Bytes::Long(Prefix::new(string))))
}

pub fn text_of(string: &str) -> Text {
    Text(short(string, "").unwrap_or_else(|| Bytes::Long(Prefix::new(string.to_owned()))))
}

#[inline]
fn short(left: &str, right: &str) -> Option<Bytes> {
    let (mut bytes, size) = ([0; SHORT], left.len() + right.len());
    bytes.get_mut(left.len()..size)?.copy_from_slice(right.as_bytes());
    bytes[..left.len()].copy_from_slice(left.as_bytes());
    Some(Bytes::Short(size as u8, bytes))
}

pub fn int_text(number: i64) -> Text {
    let (mut bytes, mut rest, sign) = ([b'-'; SHORT], number.unsigned_abs(), usize::from(number < 0));
    let size = sign + rest.checked_ilog10().unwrap_or(0) as usize + 1;
    for digit in bytes[sign..size].iter_mut().rev() {
        (*digit, rest) = (b'0' + (rest % 10) as u8, rest / 10);
    }
    Text(Bytes::Short(size as u8, bytes))
}

#[inline]
pub fn as_str(text: &Text) -> &str {
    match &text.0 {
        Bytes::Literal(text) => text,
        // SAFETY: the invariant of `Short`.
        Bytes::Short(size, bytes) => unsafe {
            str::from_utf8_unchecked(bytes.get_unchecked(..*size as usize))
        },
        Bytes::Long(prefix) => prefix.as_str(),
    }
}

pub fn to_string(text: &Text) -> String {
    as_str(text).to_owned()
}

#[inline]
pub fn concat(mut left: Text, right: &Text) -> Text {
    let right = as_str(right);
    match &mut left.0 {
        Bytes::Long(prefix) => prefix.append(right),
        Bytes::Short(size, bytes) if *size as usize + right.len() <= SHORT => {
            bytes[*size as usize..][..right.len()].copy_from_slice(right.as_bytes());
            *size += right.len() as u8;
        }
        _ => return joined(as_str(&left), right),
    }
    left
}

#[inline]
fn joined(left: &str, right: &str) -> Text {
    Text(short(left, right).unwrap_or_else(|| Bytes::Long(Prefix::joined(left, right))))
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

static_assertions::assert_eq_size!(Text, [u8; 24]);
static_assertions::assert_impl_all!(Text: Send, Sync);
