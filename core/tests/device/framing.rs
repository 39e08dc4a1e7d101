//! Pages and items as `docs/storage.md` describes them, for 4-byte words, apart from the crate's code.

fn crc(bytes: &[u8], polynomial: u32, start: u32) -> u32 {
    let shift = |crc: u32, _| crc >> 1 ^ if crc & 1 == 1 { polynomial } else { 0 };
    !bytes.iter().fold(start, |crc, &byte| {
        (0..8).fold(crc ^ u32::from(byte), shift)
    })
}

fn framed(item: &[u8]) -> Vec<u8> {
    let sum = crc(item, 0x82F6_3B78, 0xEEEE_EEEE);
    let sum = sum ^ u32::from(matches!(sum as u8, 0 | 0xFF));
    let len = (item.len() as u16).to_le_bytes();
    let len_sum = (crc(&len, 0x1A2E, 0xFFFF) as u16).min(0xFFFE);
    let mut bytes = [&sum.to_le_bytes()[..], &len, &len_sum.to_le_bytes(), item].concat();
    bytes.resize(bytes.len().next_multiple_of(4), 0);
    bytes
}

/// A bank of `size` bytes with two copies of as many of the items as fit.
pub(crate) fn bank(items: &[Vec<u8>], page: usize, size: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    for copy in items.iter().flat_map(|item| [framed(item), framed(item)]) {
        if bytes.is_empty() || bytes.len() % page + copy.len() > page - 4 {
            bytes.resize(bytes.len().next_multiple_of(page), 0xFF);
            bytes.extend([0; 4]);
        }
        bytes.extend(copy);
    }
    bytes.resize(size, 0xFF);
    bytes
}

/// One copy of each item in an undamaged bank.
pub(crate) fn items(bank: &[u8], page: usize) -> Vec<Vec<u8>> {
    let mut items = Vec::new();
    for page in bank.chunks(page) {
        let mut rest = &page[4..];
        while rest.len() >= 8 && rest[..8] != [0xFF; 8] {
            let item = &rest[8..][..usize::from(rest[4])];
            rest = rest
                .strip_prefix(framed(item).as_slice())
                .expect("a sound item");
            items.push(item.to_vec());
        }
    }
    items.dedup();
    items
}
