//! Text that fits in two registers, so that making and joining it needs neither the heap nor a call.

use std::hash::Hasher;
use std::{slice, str};

pub(super) const CAPACITY: usize = size_of::<u128>();

/// In memory, the first `size` bytes are UTF-8 and the rest are zero. It is written and read by whole words,
/// since a processor stalls on a read that spans several recent writes.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Short {
    words: [u64; 2],
    size: usize,
}

/// The first and the last `N` bytes, which may overlap, as one number.
#[inline(always)]
fn by_ends<const N: usize>(bytes: &[u8], number: impl Fn([u8; N]) -> u128) -> Option<u128> {
    Some(number(*bytes.first_chunk()?) | number(*bytes.last_chunk()?) << (8 * (bytes.len() - N)))
}

/// A digit to a byte, the first one lowest. Each step divides all its lanes at once, by multiplying.
#[inline(always)]
fn eight_digits(number: u64) -> u64 {
    let fours: u64 = (number / 10_000) | ((number % 10_000) << 32);
    let hundreds: u64 = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos: u64 = hundreds | ((fours - 100 * hundreds) << 16);
    let tens: u64 = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | ((twos - 10 * tens) << 8)
}

impl Short {
    #[inline(always)]
    fn from_bits(bits: u128, size: usize) -> Short {
        Short { words: [(bits as u64).to_le(), ((bits >> 64) as u64).to_le()], size }
    }

    #[inline(always)]
    fn bits(&self) -> u128 {
        u128::from(u64::from_le(self.words[0])) | u128::from(u64::from_le(self.words[1])) << 64
    }

    #[inline(always)]
    pub(super) fn new(text: &str) -> Option<Short> {
        let bytes = text.as_bytes();
        let bits = match bytes.len() {
            0 => 0,
            1 => bytes[0].into(),
            2..4 => by_ends(bytes, |end| u16::from_le_bytes(end).into())?,
            4..8 => by_ends(bytes, |end| u32::from_le_bytes(end).into())?,
            8..=CAPACITY => by_ends(bytes, |end| u64::from_le_bytes(end).into())?,
            _ => return None,
        };
        Some(Short::from_bits(bits, bytes.len()))
    }

    #[inline(always)]
    pub(super) fn size(&self) -> usize {
        self.size
    }

    /// The text, and then zeros.
    #[inline(always)]
    pub(super) fn words(&self) -> [u64; 2] {
        self.words
    }

    #[inline]
    pub(super) fn of_int(number: i64) -> Option<Short> {
        if let small @ 0..100_000_000 = number {
            let digits: u64 = eight_digits(small as u64);
            let zeros: u32 = (digits.trailing_zeros() / 8).min(7);
            let bits: u64 = (digits | u64::from_le_bytes([b'0'; 8])) >> (8 * zeros);
            return Some(Short::from_bits(bits.into(), 8 - zeros as usize));
        }
        let (mut bits, mut size, mut rest) = (0, 0, number.unsigned_abs());
        while size == 0 || rest > 0 {
            (bits, size, rest) = (bits << 8 | u128::from(b'0' + (rest % 10) as u8), size + 1, rest / 10);
        }
        if number < 0 {
            (bits, size) = (bits << 8 | u128::from(b'-'), size + 1);
        }
        (size <= CAPACITY).then(|| Short::from_bits(bits, size))
    }

    #[inline(always)]
    pub(super) fn joined(&self, right: &Short) -> Option<Short> {
        let size = self.size + right.size;
        let shifted = right.bits().unbounded_shl(8 * self.size as u32);
        (size <= CAPACITY).then(|| Short::from_bits(self.bits() | shifted, size))
    }

    #[inline(always)]
    pub(super) fn of_char(character: char) -> Short {
        let mut bytes = [0; 4];
        let size = character.encode_utf8(&mut bytes).len();
        Short::from_bits(u32::from_le_bytes(bytes).into(), size)
    }

    #[inline(always)]
    pub(super) fn is_ascii(&self) -> bool {
        (self.words[0] | self.words[1]) & u64::from_le_bytes([0x80; 8]) == 0
    }

    #[inline(always)]
    pub(super) fn hash(&self, hasher: &mut impl Hasher) {
        hasher.write_u128(self.bits());
        hasher.write_usize(self.size);
    }

    #[inline(always)]
    pub(super) fn as_str(&self) -> &str {
        // SAFETY: the invariant of `Short`.
        unsafe { str::from_utf8_unchecked(slice::from_raw_parts(self.words.as_ptr().cast(), self.size)) }
    }
}
