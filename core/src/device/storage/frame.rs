//! The header that makes an item recognisable: two checksums and a length.
//!
//! The bytes are those of a sequential-storage 8 queue, and the tests check that against the crate.

/// The bytes of a header, before it is padded to a word.
pub(super) const HEADER: usize = 8;
/// The largest word that a flash may have.
pub(super) const MAX_WORD: usize = 32;
/// The longest item.
pub(super) const MAX_ITEM: usize = 128;

/// Bytes for the driver. Some drivers read and write only through buffers aligned to their word.
#[repr(align(32))]
pub(super) struct Aligned<const LEN: usize>(pub(super) [u8; LEN]);

impl<const LEN: usize> Aligned<LEN> {
    pub(super) const EMPTY: Self = Self([0; _]);

    pub(super) fn front(&mut self, len: usize) -> &mut [u8] {
        self.0.get_mut(..len).unwrap_or_default()
    }
}

/// Room for any item.
pub(super) type Buffer = Aligned<MAX_ITEM>;
/// Room for any word, or for a padded header.
pub(super) type Word = Aligned<MAX_WORD>;

/// A CRC-32C of the item, the item's length, and a CRC of that length.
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
