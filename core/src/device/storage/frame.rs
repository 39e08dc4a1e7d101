//! The header that makes an item recognisable: two checksums and a length.
//!
//! The bytes are those of a sequential-storage 8 queue, and the tests check that against the crate.

/// The bytes of a header, before it is padded to a word.
pub(super) const HEADER: usize = 8;
/// The largest word that a flash may have.
pub(super) const MAX_WORD: usize = 32;
/// The longest item.
pub(super) const MAX_ITEM: usize = 128;
pub(super) const ERASED: u8 = 0xFF;

/// Room for any item.
pub(super) type Buffer = [u8; MAX_ITEM];

/// A stretch of flash as it should be. It gives one byte at a time, so it needs no buffer.
pub(super) struct Pattern<'a> {
    header: [u8; HEADER],
    /// The length of the header with its padding.
    front: usize,
    item: &'a [u8],
    pub(super) len: usize,
    /// These bits are inverted in every byte.
    pub(super) flip: u8,
}

impl<'a> Pattern<'a> {
    /// `byte`, `len` times.
    pub(super) fn fill(byte: u8, len: usize) -> Self {
        Self {
            header: [0; _],
            front: 0,
            item: &[],
            len,
            flip: byte,
        }
    }

    /// An item's header and its bytes, each padded to a `word`.
    #[inline(never)]
    pub(super) fn of_item(item: &'a [u8], word: usize) -> Self {
        Self {
            header: header(item),
            front: padded(HEADER, word),
            item,
            len: item_size(item.len(), word),
            flip: 0,
        }
    }

    #[inline(never)]
    pub(super) fn byte(&self, at: usize) -> u8 {
        let byte = match at.checked_sub(self.front) {
            None => self.header.get(at).unwrap_or(&ERASED),
            Some(at) => self.item.get(at).unwrap_or(&0),
        };
        byte ^ self.flip
    }
}

/// The flash that an item of `len` bytes takes.
pub(super) const fn item_size(len: usize, word: usize) -> usize {
    padded(HEADER, word) + padded(len, word)
}

/// A word is a power of two.
pub(super) const fn padded(len: usize, word: usize) -> usize {
    (len + word - 1) & !(word - 1)
}

/// A CRC-32C of the item, the item's length, and a CRC of that length.
#[inline(never)]
pub(super) fn header(item: &[u8]) -> [u8; HEADER] {
    let sum = crc(item, 0x82F6_3B78, 0xEEEE_EEEE);
    // A first byte of all zeros or all ones could pass for flash that holds no item.
    let [a, b, c, d] = (sum ^ u32::from(matches!(sum as u8, 0 | 0xFF))).to_le_bytes();
    let [e, f, g, h] = length_field(item.len() as u16);
    [a, b, c, d, e, f, g, h]
}

/// The length that a header gives, if it is sound and an item can be that long.
pub(super) fn length(&[_, _, _, _, e, f, g, h]: &[u8; HEADER]) -> Option<usize> {
    let len = u16::from_le_bytes([e, f]);
    (usize::from(len) <= MAX_ITEM && length_field(len) == [e, f, g, h]).then_some(len.into())
}

fn length_field(len: u16) -> [u8; 4] {
    let sum = (crc(&len.to_le_bytes(), 0x1A2E, 0xFFFF) as u16).min(0xFFFE);
    (u32::from(sum) << 16 | u32::from(len)).to_le_bytes()
}

/// A reflected CRC, inverted at the end.
#[inline(never)]
pub(crate) fn crc(bytes: &[u8], polynomial: u32, start: u32) -> u32 {
    let shift = |crc: u32| (crc >> 1) ^ ((crc & 1) * polynomial);
    !bytes.iter().fold(start, |crc, &byte| {
        (0..4).fold(crc ^ u32::from(byte), |crc, _| shift(shift(crc)))
    })
}
