//! Text that fits in two registers, so that making and joining it needs neither the heap nor a call.

use std::hash::Hasher;
use std::str;

const CAPACITY: usize = size_of::<u128>();

/// The first `size` bytes are UTF-8, and the rest are zero.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Short {
    bytes: [u8; CAPACITY],
    size: usize,
}

impl Short {
    #[inline(always)]
    fn from_bits(bits: u128, size: usize) -> Short {
        Short { bytes: bits.to_le_bytes(), size }
    }

    #[inline(always)]
    pub(super) fn new(text: &str) -> Option<Short> {
        let mut bytes = [0; CAPACITY];
        bytes.get_mut(..text.len())?.copy_from_slice(text.as_bytes());
        Some(Short { bytes, size: text.len() })
    }

    #[inline]
    pub(super) fn of_int(number: i64) -> Option<Short> {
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
        let shifted = u128::from_le_bytes(right.bytes).unbounded_shl(8 * self.size as u32);
        (size <= CAPACITY).then(|| Short::from_bits(u128::from_le_bytes(self.bytes) | shifted, size))
    }

    #[inline(always)]
    pub(super) fn of_char(character: char) -> Short {
        let mut bytes = [0; 4];
        let size = character.encode_utf8(&mut bytes).len();
        Short::from_bits(u32::from_le_bytes(bytes).into(), size)
    }

    #[inline(always)]
    pub(super) fn is_ascii(&self) -> bool {
        u128::from_le_bytes(self.bytes) & u128::from_le_bytes([0x80; CAPACITY]) == 0
    }

    #[inline(always)]
    pub(super) fn hash(&self, hasher: &mut impl Hasher) {
        hasher.write_u128(u128::from_le_bytes(self.bytes));
        hasher.write_usize(self.size);
    }

    #[inline(always)]
    pub(super) fn as_str(&self) -> &str {
        // SAFETY: the invariant of `Short`.
        unsafe { str::from_utf8_unchecked(self.bytes.get_unchecked(..self.size)) }
    }
}
