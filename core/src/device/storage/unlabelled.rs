//! Tells flash that holds nothing from flash that holds something else's data.
//!
//! Besides all ones and all zeros, only what a first start leaves when it is cut short before its
//! label is readable counts as nothing. Each page may have one bad bit or one unreadable word.

use super::error::Error;
use super::found::Found;
use super::label;
use super::region::{AnyRegion, Bank, ERASED, Framed};

/// How many attempts at a label a first start can have made without one that is readable.
const ATTEMPTS: usize = 3;

#[inline(never)]
pub(super) fn judge(region: &AnyRegion<'_>) -> Result<Found, Error> {
    let pages = region.pages;
    // The first page from `from` on that has any other byte in it.
    let end_of = |bank, from: usize, fill: u8| {
        let is_other = |&page: &usize| !page_is(region, bank, page, 0, &|_, byte| byte ^ fill);
        (from..pages).find(is_other).unwrap_or(pages)
    };
    let mut framed = Framed::EMPTY;
    let label = &*region.frame(&label::of(region), &mut framed);
    // A byte of a page with its marker and so many copies of the label.
    let labelled = |copies: usize, offset: usize| match offset.checked_sub(region.word) {
        None => 0,
        Some(at) if at >= copies * label.len() => ERASED,
        Some(at) => (at.checked_rem(label.len()))
            .and_then(|at| label.get(at).copied())
            .unwrap_or(ERASED),
    };
    if end_of(Bank::Second, 0, ERASED) == pages {
        if end_of(Bank::First, 0, ERASED) == pages {
            return Ok(Found::Blank);
        }
        // On flash with ECC, a torn word cannot be read.
        let torn = region.word + ATTEMPTS * label.len();
        let stray_zeros = |offset, byte: u8| !byte & labelled(ATTEMPTS, offset);
        if page_is(region, Bank::First, 0, torn, &stray_zeros)
            && end_of(Bank::First, 1, ERASED) == pages
        {
            return Ok(Found::Unfinished);
        }
    } else if end_of(Bank::Second, 0, 0) == pages {
        let zeroed = end_of(Bank::First, 0, 0);
        if zeroed == pages {
            return Ok(Found::Zeroed);
        }
        let differs = |offset, byte: u8| !byte ^ labelled(1, offset);
        if page_is(region, Bank::First, 0, 0, &differs) {
            return Err(Error::ErasesToZero);
        }
        // The first bank was being erased from its end: zeros, the page that was cut, then ones.
        if end_of(Bank::First, zeroed + 1, ERASED) == pages {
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
    let (address, mut framed) = (region.address(Bank::First, 0), Framed::EMPTY);
    let marker = framed.front(region.word);
    marker.fill(!0);
    let _ = region.write(address, marker);
    let label = region.frame(&label::of(region), &mut framed);
    label.iter_mut().for_each(|byte| *byte = !*byte);
    let _ = region.write(address + region.word, label);
}

/// Whether a page has at most one flaw: a bit that `wrong` sets for a byte at an offset, or an
/// unreadable word past the first `excused` bytes.
#[inline(never)]
fn page_is(
    region: &AnyRegion<'_>,
    bank: Bank,
    page: usize,
    excused: usize,
    wrong: &dyn Fn(usize, u8) -> u8,
) -> bool {
    let mut flaws = 0;
    region.words(bank, page, &mut |start, word| match word {
        Some(bytes) => {
            for (&byte, offset) in bytes.iter().zip(start..) {
                flaws += wrong(offset, byte).count_ones();
            }
        }
        None => flaws += u32::from(start >= excused),
    });
    flaws <= 1
}
