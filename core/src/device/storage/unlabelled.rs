//! Tells flash that holds nothing from flash that holds something else's data.
//!
//! Besides all ones and all zeros, only what a first start leaves when it is cut short before its
//! label is readable counts as nothing.

use embedded_storage::nor_flash::NorFlash;

use super::error::Error;
use super::found::Found;
use super::label::{self, Label};
use super::record::Item;
use super::region::{Bank, ERASED, Region};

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
        let label = label::of(region);
        let header = label::header(&label);
        let on_the_way = |offset, byte: u8| !byte & labelled::<S>(&header, &label, offset) == 0;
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
    if has_other_label(region, Bank::First)? || has_other_label(region, Bank::Second)? {
        return Ok(Found::Mismatched);
    }
    Ok(Found::Foreign)
}

/// Whether a bank starts with a sound label for another layout. sequential-storage reads no item
/// from a page whose last word is written, as it can be in a part of a larger page.
fn has_other_label<S: NorFlash>(region: &Region<S>, bank: Bank) -> Result<bool, Error> {
    let (mut header, mut found) = ([0; 8], Label::default());
    region.words(bank, 0, &mut |start, word| {
        for (&byte, offset) in word.iter().zip(start..) {
            let copy = |to: &mut [u8], from: usize| {
                if let Some(slot) = offset.checked_sub(from).and_then(|at| to.get_mut(at)) {
                    *slot = byte;
                }
            };
            copy(&mut header, Region::<S>::WORD);
            copy(&mut found, Region::<S>::WORD + Region::<S>::item_size(0));
        }
    })?;
    let is_label = header == label::header(&found) && matches!(Item::of(&found), Item::Label(_));
    Ok(is_label && found != label::of(region))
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
fn labelled<S: NorFlash>(header: &[u8], label: &Label, offset: usize) -> u8 {
    let Some(offset) = offset.checked_sub(Region::<S>::WORD) else {
        return 0;
    };
    match offset.checked_sub(Region::<S>::item_size(0)) {
        None => header.get(offset).copied().unwrap_or(ERASED),
        Some(_) if offset >= Region::<S>::item_size(label.len()) => ERASED,
        Some(offset) => label.get(offset).copied().unwrap_or(0),
    }
}
