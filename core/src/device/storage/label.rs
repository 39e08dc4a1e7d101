//! A bank's first item, which names the format and the layout that the bank was written in.
//!
//! Read in another layout, a bank can look whole and lack its latest events.

use embedded_storage::nor_flash::NorFlash;

use super::region::Region;

/// How a label starts, in this version and all later ones. The version follows.
pub(super) const NAME: [u8; 7] = *b"wearout";
pub(super) const VERSION: u8 = 1;

pub(super) type Label = [u8; 16];

/// The name, the version, the range's length and the page size.
pub(super) fn of<S: NorFlash>(region: &Region<S>) -> Label {
    let [a, b, c, d, e, f, g] = NAME;
    let [h, i, j, k] = region.len().to_le_bytes();
    let [l, m, n, o] = (S::ERASE_SIZE as u32).to_le_bytes();
    [a, b, c, d, e, f, g, VERSION, h, i, j, k, l, m, n, o]
}

/// What sequential-storage puts before a label. It does not export its checksum, a CRC-32C with a
/// starting value of its own and a first byte that is neither all zeros nor all ones.
pub(super) fn header(label: &Label) -> [u8; 8] {
    /// A label's length, and that length's checksum.
    const LENGTH: u32 = u32::from_le_bytes([0x10, 0x00, 0xF8, 0xE8]);
    let shift = |crc: u32, _| (crc >> 1) ^ ((crc & 1) * 0x82F6_3B78);
    let sum = !label.iter().fold(0xEEEE_EEEE, |crc, &byte| {
        (0..8).fold(crc ^ u32::from(byte), shift)
    });
    let sum = sum ^ u32::from(matches!(sum as u8, 0 | 0xFF));
    (u64::from(LENGTH) << 32 | u64::from(sum)).to_le_bytes()
}
