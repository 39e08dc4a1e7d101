//! Tells flash that holds nothing from flash that holds something else's data.
//!
//! Besides all ones and all zeros, only what a first start leaves when it is cut short before its
//! label is readable counts as nothing. Each page may have one bad bit or one unreadable word.

use super::found::Found;
use super::frame::{ERASED, Pattern};
use super::label;
use super::region::{AnyRegion, Bank, Flaws};
use super::stop::Stop;

/// How many attempts at a label a first start can have made without one that is readable.
const ATTEMPTS: usize = 3;

#[inline(never)]
pub(super) fn judge(region: &AnyRegion<'_>) -> Result<Found, Stop> {
    let is_all = |bank, from, fill| end_of(region, bank, from, fill) >= region.pages;
    if is_all(Bank::Second, 0, ERASED) {
        if is_all(Bank::First, 0, ERASED) {
            return Ok(Found::Blank);
        }
        // A torn write leaves ones, and on flash with ECC a word that cannot be read.
        let [torn, rest] = first_page_flaws(region, ATTEMPTS, 0);
        if torn.zeros + rest.total() <= 1 && is_all(Bank::First, 1, ERASED) {
            return Ok(Found::Unfinished);
        }
    } else if is_all(Bank::Second, 0, 0) {
        let zeroed = end_of(region, Bank::First, 0, 0);
        if zeroed == region.pages {
            return Ok(Found::Zeroed);
        }
        let [mark, rest] = first_page_flaws(region, 1, !0);
        if mark.total() + rest.total() <= 1 {
            return Err(Stop::ErasesToZero);
        }
        // The first bank was being erased from its end: zeros, the page that was cut, then ones.
        if is_all(Bank::First, zeroed + 1, ERASED) {
            return Ok(Found::Unfinished);
        }
    }
    Ok(Found::Foreign)
}

/// Marks zeroed flash whose erase gave zeros again, so that no later start wears it to find out.
///
/// The mark is a page's marker and one label, inverted. Through a driver that inverts every byte,
/// it is a first start that was cut.
#[inline(never)]
pub(super) fn mark_as_erasing_to_zero(region: &AnyRegion<'_>) {
    let (address, label) = (region.address(Bank::First, 0), label::of(region));
    let _ = region.write(address, &Pattern::fill(!0, region.word));
    let mut label = Pattern::of_item(&label, region.word);
    label.flip = !0;
    let _ = region.write(address + region.word, &label);
}

/// The first page from `page` on that is not all `fill`, apart from one flaw.
#[inline(never)]
fn end_of(region: &AnyRegion<'_>, bank: Bank, mut page: usize, fill: u8) -> usize {
    let pattern = &Pattern::fill(fill, region.page_size);
    while page < region.pages {
        (region.between_steps)();
        let mut flaws = Flaws::default();
        region.compare(region.address(bank, page), pattern, &mut flaws);
        if flaws.total() > 1 {
            break;
        }
        page += 1;
    }
    page
}

/// Compares the first page with a marker and so many `copies` of the label, all inverted by `flip`.
/// Gives the flaws in those, and the flaws in the rest of the page.
#[inline(never)]
fn first_page_flaws(region: &AnyRegion<'_>, copies: usize, flip: u8) -> [Flaws; 2] {
    let (start, label) = (region.address(Bank::First, 0), label::of(region));
    let (mut label, mut at) = (Pattern::of_item(&label, region.word), region.word);
    label.flip = flip;
    let mut flaws = [Flaws::default(); 2];
    region.compare(start, &Pattern::fill(flip, at), &mut flaws[0]);
    for _ in 0..copies {
        region.compare(start + at, &label, &mut flaws[0]);
        at += label.len;
    }
    let rest = &Pattern::fill(!flip, region.page_size - at);
    region.compare(start + at, rest, &mut flaws[1]);
    flaws
}
