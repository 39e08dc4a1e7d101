//! Tells flash that holds nothing from flash that holds something else's data.
//!
//! Besides all ones and all zeros, only what a first start leaves when it is cut short before its
//! label is readable counts as nothing.

use embedded_storage::nor_flash::NorFlash;

use super::error::Error;
use super::found::Found;
use super::record::LABEL;
use super::region::{Bank, ERASED, Region};

/// The checksum and length that sequential-storage puts before [`LABEL`].
const LABEL_HEADER: [u8; 8] = [0xDC, 0x5B, 0x4F, 0x84, 0x08, 0x00, 0x50, 0xFD];

pub(super) fn judge<S: NorFlash>(region: &Region<S>) -> Result<Found, Error> {
    let pages = region.pages().end;
    // The first page from `from` on that has any other byte in it.
    let end_of = |bank, from: u32, fill: u8| {
        for page in from..pages {
            if !page_is(region, bank, page, &|_, byte| byte == fill)? {
                return Ok(page);
            }
        }
        Ok::<_, Error>(pages)
    };
    if end_of(Bank::Second, 0, ERASED)? == pages {
        if end_of(Bank::First, 0, ERASED)? == pages {
            return Ok(Found::Blank);
        }
        let on_the_way = |offset, byte: u8| !byte & labelled::<S>(offset) == 0;
        if page_is(region, Bank::First, 0, &on_the_way)? && end_of(Bank::First, 1, ERASED)? == pages
        {
            return Ok(Found::Unfinished);
        }
    } else if end_of(Bank::Second, 0, 0)? == pages {
        let zeroed = end_of(Bank::First, 0, 0)?;
        if zeroed == pages {
            return Ok(Found::Zeroed);
        }
        // The first bank was being erased from its end: zeros, the page that was cut, then ones.
        if end_of(Bank::First, zeroed + 1, ERASED)? == pages {
            return Ok(Found::Unfinished);
        }
    }
    Ok(Found::Foreign)
}

fn page_is<S: NorFlash>(
    region: &Region<S>,
    bank: Bank,
    page: u32,
    test: &dyn Fn(usize, u8) -> bool,
) -> Result<bool, Error> {
    let mut passed = true;
    region.words(bank, page, &mut |start, word| {
        passed &= word
            .iter()
            .zip(start..)
            .all(|(&byte, offset)| test(offset, byte));
    })?;
    Ok(passed)
}

/// A byte of a page that holds its marker and one copy of the label.
fn labelled<S: NorFlash>(offset: usize) -> u8 {
    let Some(offset) = offset.checked_sub(Region::<S>::WORD) else {
        return 0;
    };
    match offset.checked_sub(Region::<S>::item_size(0)) {
        None => LABEL_HEADER.get(offset).copied().unwrap_or(ERASED),
        Some(_) if offset >= Region::<S>::item_size(LABEL.len()) => ERASED,
        Some(offset) => LABEL.get(offset).copied().unwrap_or(0),
    }
}
