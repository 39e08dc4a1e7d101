//! A bank's first item, which names the format and the layout that the bank was written in.
//!
//! Read in another layout, a bank can look whole and lack its latest events.

use super::region::AnyRegion;

/// How a label starts, in this version and all later ones. The version follows.
const NAME: [u8; 7] = *b"wearout";
pub(super) const VERSION: u8 = 1;

pub(super) type Label = [u8; 16];

/// The version that an item names, if it is a label. One that ends too soon has the version 0.
#[inline(never)]
pub(super) fn version(item: &[u8]) -> Option<u8> {
    Some(*item.strip_prefix(&NAME)?.first().unwrap_or(&0))
}

/// The name, the version, the range's length and the page size.
#[inline(never)]
pub(super) fn of(region: &AnyRegion<'_>) -> Label {
    let [a, b, c, d, e, f, g] = NAME;
    let [h, i, j, k] = ((2 * region.pages * region.page_size) as u32).to_le_bytes();
    let [l, m, n, o] = (region.page_size as u32).to_le_bytes();
    [a, b, c, d, e, f, g, VERSION, h, i, j, k, l, m, n, o]
}
