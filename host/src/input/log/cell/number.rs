//! Numbers as people write them: `1480.5`, `1.480,5`, `1 480 h`, `1480:30`.

use super::{convention::Values, measure::Measure};
use crate::input::log::spelling::narrow;

/// A number's finite value with a decimal point and with a decimal comma, and its unit if it has one.
pub(crate) fn parse(text: &str) -> (Values, Option<Measure>) {
    match short(text) {
        Some(values) => (values, None),
        None => decorated(text),
    }
}

/// The usual number, quickly: up to 15 digits, with at most one point or comma among them.
///
/// The digits and the power of ten are both exact, so their quotient is rounded correctly.
#[inline(always)]
pub(crate) fn short(text: &str) -> Option<Values> {
    const TENS: [f64; 15] = [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14,
    ];
    let bytes = text.as_bytes();
    if bytes.len() > TENS.len() || !bytes.first()?.is_ascii_digit() {
        return None;
    }
    let (mut digits, mut mark) = (0, None);
    for (index, &byte) in bytes.iter().enumerate() {
        match byte {
            b'0'..=b'9' => digits = digits * 10 + i64::from(byte - b'0'),
            b'.' | b',' if mark.is_none() => mark = Some(index),
            _ => return None,
        }
    }
    let whole = digits as f64;
    let Some(mark) = mark else {
        return Some([Some(whole); 2]);
    };
    let places = bytes.len() - mark - 1;
    let as_thousands = (places == 3 && mark <= 3 && bytes[0] != b'0').then_some(whole);
    let as_decimal = Some(whole / TENS[places]);
    Some(match bytes[mark] {
        b'.' => [as_decimal, as_thousands],
        _ => [as_thousands, as_decimal],
    })
}

pub(crate) fn is_number(text: &str) -> bool {
    parse(text).0 != [None; 2]
}

fn decorated(text: &str) -> (Values, Option<Measure>) {
    // All the digits that a program prints, or an exponent.
    if let Ok(value @ 0.0..=f64::MAX) = text.parse()
        && text.starts_with(|c: char| c.is_ascii_digit())
    {
        return (
            [Some(value), Some(value).filter(|_| !text.contains('.'))],
            None,
        );
    }
    let both = |text| [grouped(text, '.'), grouped(text, ',')];
    let values = both(text);
    if values != [None; 2] {
        return (values, None);
    }
    let text = narrow(text);
    if let Some(seconds) = duration(&text) {
        return ([Some(seconds / 3600.0); 2], Measure::of_word("hours"));
    }
    let word = text.trim_end_matches('.');
    let (digits, word) = word.split_at(word.trim_end_matches(char::is_alphabetic).len());
    match Measure::of_word(word) {
        Some(measure) => (both(digits.trim_end()), Some(measure)),
        None => (both(&text), None),
    }
}

/// A number with this decimal `mark`, whose thousands may be set apart in any other way.
fn grouped(text: &str, mark: char) -> Option<f64> {
    let (whole, fraction) = text.split_once(mark).unwrap_or((text, ""));
    let is_separator = |c| {
        matches!(
            c,
            '.' | ',' | ' ' | '\'' | '’' | '_' | '\u{a0}' | '\u{202f}'
        )
    };
    if let Some((first, rest)) = whole.split_once(is_separator) {
        let first = first.trim_start_matches(['-', '+']);
        let mut groups = rest.rsplit(is_separator);
        let is_group = |group: &str, least| {
            (least..=3).contains(&group.len()) && group.bytes().all(|byte| byte.is_ascii_digit())
        };
        // India sets apart a thousand, then every hundred times that.
        let regular = is_group(first, 1)
            && !first.starts_with('0')
            && groups.next().is_some_and(|last| is_group(last, 3))
            && groups.all(|group| is_group(group, 2))
            && (first.len() < 3 || rest.split(is_separator).all(|group| group.len() == 3));
        if !regular {
            return None;
        }
    }
    let mut plain = [0; 64];
    let mut length = 0;
    let point = (whole.len() < text.len()).then_some('.');
    let whole = whole.chars().filter(|&c| !is_separator(c));
    for c in whole.chain(point).chain(fraction.chars()) {
        *plain.get_mut(length)? = u8::try_from(c).ok()?;
        length += 1;
    }
    let value: f64 = str::from_utf8(&plain[..length]).ok()?.parse().ok()?;
    value.is_finite().then_some(value)
}

/// The seconds in `h:mm` or `h:mm:ss`, with any number of hours and any fraction of a second.
pub(super) fn duration(text: &str) -> Option<f64> {
    let (hours, rest) = text.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':').unwrap_or((rest, "00"));
    let sixtieths = |digits: &str| match digits.as_bytes() {
        &[tens @ b'0'..=b'5', ones @ b'0'..=b'9'] => {
            Some(f64::from((tens - b'0') * 10 + ones - b'0'))
        }
        _ => None,
    };
    let (seconds, fraction) = seconds.split_once(['.', ',']).unwrap_or((seconds, "0"));
    let fraction = f64::from(fraction.parse::<u32>().ok()?) / 10f64.powi(fraction.len() as i32);
    let hours = f64::from(hours.parse::<u32>().ok()?);
    Some(hours * 3600.0 + sixtieths(minutes)? * 60.0 + sixtieths(seconds)? + fraction)
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, rngs::ChaCha8Rng};

    use super::*;

    #[test]
    fn the_quick_way_agrees_with_the_long_way() {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        for _ in 0..20_000 {
            let length = rng.random_range(1..15);
            let mut text: String = (0..length).map(|_| rng.random_range('0'..='9')).collect();
            text.insert_str(
                rng.random_range(1..=length),
                ["", ".", ","][rng.random_range(0..3)],
            );
            assert_eq!(
                short(&text),
                Some([grouped(&text, '.'), grouped(&text, ',')]),
                "{text}"
            );
        }
    }
}
